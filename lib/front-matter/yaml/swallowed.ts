// Where the closing fence is missing, a rule in the body closes the front matter instead, and
// headings and `Note: …` paragraphs above it are valid YAML. No one sign proves that.
import { lineEnd } from '../../text/lines.js'
import { knownKey } from '../keys.js'
import type { Member, Node, Span } from '../tree.js'

const EMPTY_LINE = /\n[ \t]*\n/
/** A comment between empty lines that is neither a sentence nor a key that was switched off. */
const HEADING = /(?<=\n[ \t]*\n)#{1,6} (?![a-z][\w-]*:)[^\n]*[^\s.=#-][ #]*\n[ \t]*\n/
const SENTENCE = /^\S+ .*[.!?…:]["')”]?$|。$/s

/** The offset of the first line in `block` that looks like the body, if any does. */
export function findSwallowedBody(text: string, block: Span, root: Node): number | undefined {
  if (root.style !== 'block') return undefined
  const { members = [] } = root
  const endsInGap = text.slice(text.lastIndexOf('\n', block.end - 2), block.end).trim() === ''
  const hasCapitalKeys = /^\p{Lu}/u.test(String(members[0]?.key))

  let after = block.start - 1
  for (const member of members) {
    const lead = text.slice(after, member.start)
    if (endsInGap && hasSecondParagraph(text, member)) return member.start
    if (EMPTY_LINE.test(lead)) {
      const heading = lead.search(HEADING)
      const signs = signsOfProse(member, hasCapitalKeys)
      if (signs > 0 && signs + Number(heading !== -1) + Number(endsInGap) >= 3) {
        return heading === -1 ? member.start : after + heading
      }
    }
    after = lineEnd(text, member.end)
  }
  const heading = endsInGap ? text.slice(after, block.end).search(HEADING) : -1
  return heading === -1 ? undefined : after + heading
}

function signsOfProse({ key, node }: Member, hasCapitalKeys: boolean): number {
  const name = String(key)
  if (node.style === 'flow' || node.style === 'literal' || node.style === 'folded') return 0
  if (/^<|\S \S+ \S/.test(name)) return 2
  const isOddKey = !hasCapitalKeys && /^\p{Lu}| /u.test(name)
  if (!isOddKey && knownKey(name)) return 0
  const isSentence =
    node.style === 'plain' && typeof node.value === 'string' && SENTENCE.test(node.value)
  return Number(isOddKey) + Number(isSentence)
}

/** Indented code below a bare value reads as more of that value. */
function hasSecondParagraph(text: string, { node }: Member): boolean {
  return (
    node.style === 'plain' && /^[^\n]*\n\s*\n(?: {4}|\t)/.test(text.slice(node.start, node.end))
  )
}
