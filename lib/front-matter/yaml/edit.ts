import type { Json, JsonObject } from '../../../schemas/json.js'
import { indentAt, lineEnd, lineStart } from '../../text/lines.js'
import { editFlow, type FlowSyntax } from '../flow-edit.js'
import type { Dialect, Path } from '../keys.js'
import { type Step, stepsFor } from '../steps.js'
import type { Member, Node } from '../tree.js'
import { formatFlow, formatKey, formatMember, formatValue, type Style } from './format.js'

/** New front matter, without its fences. */
function formatYaml(value: JsonObject, isCautious = false): string {
  const style: Style = { dialect: 'aether', unit: '  ', isCautious }
  const lines = Object.entries(value).map(([key, inner]) => formatMember(inner, [key], '', style))
  return lines.map((line) => `${line}\n`).join('')
}

/** The text of the file with `value` as its YAML front matter. */
export function editYaml(
  text: string,
  root: Node,
  dialect: Dialect,
  value: JsonObject,
  restated: ReadonlySet<string>,
): string {
  const before = text.slice(0, root.start)
  if (root.start === root.end) {
    return before + formatYaml(value, restated.size > 0) + text.slice(root.end)
  }
  // After Aether's `"C:\dir\"`, a quote that ends a line of a block scalar would close that value.
  const isCautious = dialect === 'aether' && text.includes('\\"\n')
  const editor = new Editor(text, { dialect, unit: unitOf(text, root), isCautious }, restated)
  if (root.style === 'flow') {
    const written = editFlow(text, root, value, [], editor.flow, restated)
    return before + (written ?? formatYaml(value, true).trimEnd()) + text.slice(root.end)
  }
  const written = editor.block(root, stepsFor(root, value, restated) ?? [], [])
  const end = lineEnd(text, root.end)
  if (written === '') return text.slice(0, lineStart(text, root.start)) + text.slice(end + 1)
  return before + written + text.slice(end)
}

/** The file's step of indentation, as its first nested map or list has it. */
function unitOf(text: string, root: Node): string {
  const outer = indentAt(text, root.start).length
  const nested = root.members?.find(({ node }) => node.style === 'block')
  const unit = nested && indentAt(text, nested.node.start).slice(outer)
  return unit && /^ +$/.test(unit) ? unit : '  '
}

class Editor {
  readonly flow: FlowSyntax

  constructor(
    private readonly text: string,
    private readonly style: Style,
    private readonly restated: ReadonlySet<string>,
  ) {
    const flowStyle = { ...style, isBetweenBrackets: true }
    this.flow = {
      key: (key) => `${formatKey(key)}: `,
      value: (value, path, like) => formatFlow(value, path, flowStyle, like),
    }
  }

  /** A block map or list, from its first member to the end of its last line. */
  block(node: Node, steps: Step[], path: Path): string {
    const { text } = this
    const { members = [] } = node
    const indent = text.slice(lineStart(text, node.start), node.start).replace(/\S/g, ' ')
    const { leads, orphans } = this.leadsOf(members, steps, indent)
    const lastStaying = steps.findLastIndex(({ member }) => member)

    const pieces = steps.map((step, index) => {
      const { member, key } = step
      const like =
        typeof key === 'number' ? members[Math.min(key, members.length - 1)]?.node : undefined
      const inner = [...path, key]
      const piece = member
        ? (leads.get(member) ?? '') + this.member(member, step, inner, indent)
        : `\n${indent}${formatMember(step.value, inner, indent, this.styleAt(inner), like)}`
      return index === lastStaying ? piece + orphans : piece
    })
    return ((lastStaying === -1 ? orphans : '') + pieces.join('')).replace(/^\n[ \t]*/, '')
  }

  /**
   * What stands before each member: line breaks, comment lines and its indentation. The comments
   * above a removed member move to the next one, and are `orphans` if there is none.
   */
  private leadsOf(members: Member[], steps: Step[], indent: string) {
    const staying = new Set(steps.map(({ member }) => member))
    const leads = new Map<Member, string>()
    let orphans = ''
    for (const [index, member] of members.entries()) {
      const previous = members[index - 1]
      const lead = previous
        ? this.text.slice(lineEnd(this.text, previous.end), member.start)
        : `\n${indent}`
      if (staying.has(member)) leads.set(member, orphans + lead)
      orphans = staying.has(member) ? '' : orphans + lead.slice(0, lead.lastIndexOf('\n'))
    }
    return { leads, orphans }
  }

  private member(member: Member, { value, action }: Step, path: Path, indent: string): string {
    const { text } = this
    const { node } = member
    const end = lineEnd(text, member.end)
    if (action === 'keep') return text.slice(member.start, end)
    if (action === 'patch') {
      const head = text.slice(member.start, node.start)
      const steps = node.style === 'block' ? stepsFor(node, value) : undefined
      if (steps?.length) return head + this.block(node, steps, path)
      const isFlow = node.style === 'flow' && stepsFor(node, value) !== undefined
      const flow = isFlow ? editFlow(text, node, value, path, this.flow) : undefined
      if (flow !== undefined) return head + flow + text.slice(node.end, end)
    }
    return this.replace(member, value, path, indent)
  }

  /** Writes the whole value anew, and keeps the key, its anchor and the comments around it. */
  private replace(member: Member, value: Json, path: Path, indent: string): string {
    const { text } = this
    const { node, mark } = member
    const style = this.styleAt(path)
    if (mark === undefined) return formatMember(value, path, indent, style)

    const [keyLine = '', ...linesBetween] = text.slice(mark, node.start).split('\n')
    const isBlockScalar = node.style === 'literal' || node.style === 'folded'
    const afterValue = isBlockScalar ? node.start : node.end
    const comment =
      commentIn(keyLine) ||
      (node.style === 'block' ? '' : commentIn(text.slice(afterValue, lineEnd(text, afterValue))))
    const commentLines = linesBetween
      .filter((line) => line.includes('#'))
      .map((line) => `\n${line}`)
    if (node.style === 'block') commentLines.push(this.leadsOf(node.members ?? [], [], '').orphans)

    const { beside, below } = formatValue(
      value,
      path,
      indent,
      style,
      this.restated.has(String(path[0])) ? undefined : node,
    )
    const anchor = /^\s*(?:!\S*\s+)?(&\S+)/.exec(keyLine)?.[1]
    const space = linesBetween.length === 0 && /^[ \t]+$/.test(keyLine) ? keyLine : ' '
    const head = text.slice(member.start, mark) + (anchor ? ` ${anchor}` : '')
    return head + (beside && space + beside) + comment + below + commentLines.join('')
  }

  private styleAt([key]: Path): Style {
    const isRestated = this.restated.has(String(key))
    return isRestated ? { ...this.style, dialect: 'aether', isCautious: true } : this.style
  }
}

/** The comment in a part of a line that holds no text, with the space before it. */
function commentIn(part: string): string {
  const at = part.indexOf('#')
  return at === -1 ? '' : part.slice(part.slice(0, at).trimEnd().length)
}
