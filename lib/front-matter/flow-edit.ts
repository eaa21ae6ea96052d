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

const AFTER_MEMBER = /^(\s*,)?([ \t]*(?:#|\/\/)[^\n]*)?/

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
  if (!steps?.length || members.length === 0) return syntax.value(value, path, node)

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
  const opening = spacingOf(leads[0] ?? '')
  const separator = leads.length > 1 || opening.includes('\n') ? spacingOf(leads.at(-1) ?? '') : ' '

  // Comment lines above a removed member move down to the next one that stays.
  const staying = new Set(steps.map(({ member }) => member))
  let orphans = ''
  for (const [member, setting] of settings) {
    if (staying.has(member)) [setting.lead, orphans] = [orphans + setting.lead, '']
    else orphans += setting.lead.trimEnd()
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
  add(orphans === '' || tail.includes('\n') ? orphans + tail : `${orphans}\n${tail}`)
  return result + text.charAt(node.end - 1)
}

function settingsOf(text: string, node: Node) {
  const { members = [] } = node
  const settings = new Map<Member, Setting>()
  let lead = text.slice(node.start + 1, members[0]?.start)
  let hasLastComma = false
  for (const [index, member] of members.entries()) {
    const gap = text.slice(member.end, members[index + 1]?.start ?? node.end - 1)
    const [after = '', comma, comment = ''] = AFTER_MEMBER.exec(gap) ?? []
    settings.set(member, { lead, comment })
    lead = gap.slice(after.length)
    hasLastComma = comma !== undefined
  }
  return { settings, tail: lead, hasLastComma }
}

/** A lead without its comments and empty lines. */
function spacingOf(lead: string): string {
  const spacing = lead.slice(Math.max(0, lead.lastIndexOf('\n')))
  return /^\s*/.exec(spacing)?.[0] ?? ''
}
