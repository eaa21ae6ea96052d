import { stripInline, type StripOptions } from './strip-inline.js'
import { readTextBlocks } from './text-blocks.js'

const TASK_OR_FOOTNOTE_MARKER = /^\[(?:[ xX]\](?=\s)|\^[^\s[\]]+\]:)/
const DEFINED_LABEL = /\[([^[\]\n]{1,999})\]:/g
const MAX_DEFINITIONS = 10_000
const ELLIPSIS = '...'

// A preview gives up on a body that shows nothing in so many lines, or marks of one paragraph.
const MAX_PREVIEW_LINES = 10_000
const MAX_PREVIEW_MARKS = 10_000

/** The words that a reader sees, code and alt text included, parted by single spaces. */
export function plainText(markdown: string): string {
  const options: StripOptions = { style: 'words', isDefined: lookUpDefinitions(markdown) }
  let words = ''
  for (const { kind, text } of readTextBlocks(markdown)) {
    let part = ''
    if (kind === 'text') part = stripInline(text.replace(TASK_OR_FOOTNOTE_MARKER, ''), options)
    else if (kind === 'row') part = stripInline(text.replace(/(?<!\\)\|/g, ' '), options)
    else if (kind === 'code' || kind === 'indented') part = text
    if (part !== '') words += `${part} `
  }
  return words.replace(/\s{2,}|[^\S ]/g, ' ').trim()
}

/**
 * The start of a body as plain text of at most `limit` characters, without code, tables or
 * images. List markers and line breaks stay. Reads only as many blocks as that takes.
 */
export function previewText(markdown: string, limit: number): string {
  const options: StripOptions = { style: 'preview', isDefined: lookUpDefinitions(markdown) }
  let preview = ''
  /** Held back until more text follows, so that `preview` is always trimmed. */
  let space = ''
  let inFence = false

  for (const { kind, prefix, text } of readTextBlocks(markdown, MAX_PREVIEW_LINES)) {
    // Fenced code leaves one empty line behind, however many it had.
    if (inFence && (kind === 'code' || kind === 'fence')) {
      inFence = kind === 'code'
      continue
    }
    inFence = kind === 'fence'

    let line = ''
    if (kind === 'text') line = prefix + stripInline(text, options, MAX_PREVIEW_MARKS)
    else if (kind === 'rule' || kind === 'indented') line = prefix + text

    const shown = line.trimEnd()
    if (shown !== '') {
      preview = preview === '' ? shown.trimStart() : preview + space + shown
      space = ''
    }
    space += `${line.slice(shown.length)}\n`
    // A character is at most two code units.
    if (preview.length > 2 * limit) break
  }
  return shorten(preview, limit)
}

function shorten(text: string, limit: number): string {
  const characters = Array.from(text.slice(0, 2 * limit + 2))
  // Joining also copies: a mere slice would keep the whole body in memory.
  if (characters.length <= limit) return characters.join('')
  const kept = characters.slice(0, Math.max(0, limit - ELLIPSIS.length))
  return kept.join('') + ELLIPSIS.slice(0, limit)
}

/** Tells `[a link]` from text in brackets. Searches the body only when first asked. */
function lookUpDefinitions(markdown: string): (label: string) => boolean {
  const normalize = (label: string): string => label.trim().replace(/\s+/g, ' ').toLowerCase()
  let labels: Set<string> | undefined
  return (label) => {
    if (labels === undefined) {
      labels = new Set()
      let found = 0
      for (const [, defined = ''] of markdown.includes(']:')
        ? markdown.matchAll(DEFINED_LABEL)
        : []) {
        labels.add(normalize(defined))
        if (++found === MAX_DEFINITIONS) break
      }
    }
    return labels.size > 0 && labels.has(normalize(label))
  }
}
