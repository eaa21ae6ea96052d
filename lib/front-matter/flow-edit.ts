import type { Json } from '../../schemas/json.js'
import type { Path } from './keys.js'
import { type Step, stepsFor } from './steps.js'
import type { Member, Node } from './tree.js'

/** How a format writes what stands between brackets. */
export interface FlowSyntax {
  /** A value in the style of `like`, or undefined if it cannot stand there. */
  value(value: Json, path: Path, like?: Node): string | undefined
  /** A key and what parts it from its value. */
  key(key: string): string
}

/** What surrounds a member: the space and comment lines before it, the comment after it. */
interface Setting {
  lead: string
  comment: string
}

const COMMENT_OR_COMMA = /(?:#|\/\/)[^\n]*|\/\*[^]*?\*\/|,/g
/** A comment that ends the line of a member. */
const OWN_COMMENT = /^[ \t]*(?:(?:#|\/\/)[^\n]*|\/\*(?:(?!\*\/)[^\n])*\*\/(?=[ \t]*\n))/

/**
 * The text of `node` with `value` in it. In a map or list between brackets, the members that stay
 * keep their text, their lines and their comments.
 */
export function editFlow(
  text: string,
  node: Node,
  value: Json,
  path: Path,
  syntax: FlowSyntax,
  restated?: ReadonlySet<string>,
): string | undefined {
  const { members = [] } = node
  const steps = node.style === 'flow' ? stepsFor(node, value, restated) : undefined
  const isBare = text.slice(node.start + 1, node.end - 1).trim() === ''
  if (!steps?.length || isBare) return syntax.value(value, path, node)

  const write = ({ key, value, member, action }: Step): string | undefined => {
    const inner = [...path, key]
    if (!member) {
      const isItem = typeof key === 'number'
      const written = syntax.value(value, inner, isItem ? members.at(-1)?.node : undefined)
      return written === undefined || isItem ? written : syntax.key(key) + written
    }
    if (action === 'keep') return text.slice(member.start, member.end)
    const written =
      action === 'patch'
        ? editFlow(text, member.node, value, inner, syntax)
        : syntax.value(value, inner)
    return written === undefined ? undefined : text.slice(member.start, member.node.start) + written
  }
  const pieces = steps.map(write)
  if (!pieces.every((piece) => piece !== undefined)) return undefined
  return assemble(text, node, steps, pieces)
}

function assemble(text: string, node: Node, steps: Step[], pieces: string[]): string {
  const { members = [] } = node
  const { settings, tail, hasLastComma } = settingsOf(text, node)
  const leads = [...settings.values()].map(({ lead }) => lead)
  const opening = spacingOf(leads[0] ?? tail.trimEnd())
  const isSpaced = leads.length > 1 || opening.includes('\n')
  const separator = isSpaced ? spacingOf(leads.at(-1) ?? opening) : ' '

  // Comment lines above a removed member move down to the next one that stays.
  const staying = new Set(steps.map(({ member }) => member))
  let orphans = ''
  for (const [member, setting] of settings) {
    if (staying.has(member)) [setting.lead, orphans] = [below(orphans, setting.lead), '']
    else orphans = below(orphans, setting.lead).trimEnd()
  }

  let result = text.charAt(node.start)
  let endsInComment = false
  const add = (space: string) => {
    result += endsInComment && !space.startsWith('\n') ? `\n${space}` : space
  }
  for (const [index, { member }] of steps.entries()) {
    const { lead, comment = '' } = (member && settings.get(member)) ?? {}
    const keepsLead = lead?.trim() || (index === 0) === (member === members[0])
    add(lead !== undefined && keepsLead ? lead : index === 0 ? opening : separator)
    const comma = index < steps.length - 1 || hasLastComma ? ',' : ''
    result += `${pieces[index] ?? ''}${comma}${comment}`
    endsInComment = comment !== ''
  }
  add(below(orphans, tail))
  return result + text.charAt(node.end - 1)
}

/** Puts `space` after `comments`, where the last of them cannot swallow what follows. */
function below(comments: string, space: string): string {
  return comments === '' || /^[ \t]*\n/.test(space) ? comments + space : `${comments}\n${space}`
}

function settingsOf(text: string, node: Node) {
  const { members = [] } = node
  const settings = new Map<Member, Setting>()
  let lead = text.slice(node.start + 1, members[0]?.start ?? node.end - 1)
  let hasLastComma = false
  for (const [index, member] of members.entries()) {
    const gap = text.slice(member.end, members[index + 1]?.start ?? node.end - 1)
    // The comma can stand after a comment too, as when it opens the next line.
    const comma = [...gap.matchAll(COMMENT_OR_COMMA)].find(([found]) => found === ',')?.index
    const before = gap.slice(0, comma ?? 0)
    const rest = (before.trim() && before) + gap.slice((comma ?? -1) + 1)
    const comment = OWN_COMMENT.exec(rest)?.[0] ?? ''
    settings.set(member, { lead, comment })
    lead = rest.slice(comment.length)
    hasLastComma = comma !== undefined
  }
  return { settings, tail: lead, hasLastComma }
}

/** A lead without its comments and empty lines. */
function spacingOf(lead: string): string {
  const spacing = lead.slice(Math.max(0, lead.lastIndexOf('\n')))
  return /^\s*/.exec(spacing)?.[0] ?? ''
}
