// What Aerie needs to know of a Markdown body without rendering it. Lines end in LF.
import { createRequire } from 'node:module'
import { lineEnd } from '../text/lines.js'

const require = createRequire(import.meta.url)

const LONGEST_HEADING = 1000
const CODE_FENCE = /^[ \t]*(?:(?:[-*+]|\d+[.)]) +)?(`{3,}(?!.*`)|~{3,})/s
const ATX_HEADING = /^ {0,3}#{1,6}[ \t]/
const HTML_HEADING = /^ {0,3}<h[1-6][ >]/i
const SETEXT_RULE = /^ {0,3}(?:=+|-+)[ \t]*$/
const OTHER_BLOCK = /^(?: {4}|\t| {0,3}(?:[<>|]|[-*+][ \t]|\d+[.)][ \t]|[-*_]{3}))/

/** The offset of the first merge marker outside fenced code. A lone `=======` underlines a heading. */
export function findConflict(body: string): number | undefined {
  if (!body.includes('<<<<<<<') && !body.includes('>>>>>>>')) return undefined
  let divider: number | undefined
  for (const { line, offset } of linesOutsideCode(body)) {
    if (/^<{7}(?: |$)/.test(line)) return offset
    if (line === '=======') divider = offset
    if (divider !== undefined && /^>{7} \S+$/.test(line)) return divider
  }
  return undefined
}

/** The text of the first heading outside code and comments, unless it has none. */
export function firstHeading(body: string): string | undefined {
  let paragraph: string[] = []
  let isInOtherBlock = false
  let isInComment = false
  for (const { line } of linesOutsideCode(body)) {
    isInComment ||= line.trimStart().startsWith('<!--')
    if (isInComment) {
      isInComment = !line.includes('-->')
      paragraph = []
      continue
    }
    const heading = headingOf(line, paragraph)
    if (heading !== undefined) return plainText(heading.slice(0, LONGEST_HEADING)) || undefined

    const endsBlock = line.trim() === ''
    isInOtherBlock = !endsBlock && (isInOtherBlock || OTHER_BLOCK.test(line))
    if (endsBlock || isInOtherBlock) paragraph = []
    else paragraph.push(line)
  }
  return undefined
}

function headingOf(line: string, paragraph: string[]): string | undefined {
  if (ATX_HEADING.test(line)) return line.trim().replace(/^#+|\s#+$/g, '')
  if (HTML_HEADING.test(line)) return line
  return paragraph.length > 0 && SETEXT_RULE.test(line) ? paragraph.join(' ') : undefined
}

/** Fenced code is yielded as empty lines. */
function* linesOutsideCode(body: string): Generator<{ line: string; offset: number }> {
  let fence: string | undefined
  for (let offset = 0; offset < body.length; offset = lineEnd(body, offset) + 1) {
    const line = body.slice(offset, lineEnd(body, offset))
    if (fence === undefined) {
      fence = CODE_FENCE.exec(line.slice(0, LONGEST_HEADING))?.[1]
      yield { line: fence === undefined ? line : '', offset }
    } else if (line.trimStart().startsWith(fence) && /^(?:`+|~+)$/.test(line.trim())) {
      fence = undefined
    }
  }
}

function plainText(markdown: string): string {
  const heading = markdown.replace(/\{#[^{}]*\}\s*$/, '').trim()
  if (!/[*_`~[<\\]|&[#\w]+;/.test(heading)) return heading.replace(/\s+/g, ' ')

  // Most headings have no markup, and a site with only those never loads the parser here.
  const { remark } = require('remark') as typeof import('remark')
  const { default: gfm } = require('remark-gfm') as typeof import('remark-gfm')
  const { toString } = require('mdast-util-to-string') as typeof import('mdast-util-to-string')
  // Without their definitions, references would stay in brackets.
  const inline = heading.replace(/\[\^[^\]]*\]/g, '').replace(/\]\[[^\]]*\]/g, ']()')
  const tree = remark().use(gfm).parse(`# ${inline}`)
  const words = toString(tree, { includeHtml: false, includeImageAlt: false }).trim()
  return (words || toString(tree, { includeHtml: false })).replace(/\s+/g, ' ').trim()
}
