import { syntaxTree } from '@codemirror/language'
import { EditorSelection, type EditorState, type Line } from '@codemirror/state'
import type { Command, EditorView } from '@codemirror/view'

type SyntaxNode = ReturnType<typeof syntaxTree>['topNode']

const QUOTE = /^(\s*)> ?/
const HEADING = /^(\s*)#{1,6}(?: +|$)/
const LIST_ITEM = /^(\s*)(?:[-*+]|\d+[.)]) +(?:\[[ xX]\] +)?/
const AS_TYPED = { scrollIntoView: true, userEvent: 'input' }

function ancestorsOf(state: EditorState, from: number, to: number): SyntaxNode[] {
  const nodes: SyntaxNode[] = []
  let node: SyntaxNode | null = syntaxTree(state).resolveInner(from, from === to ? -1 : 1)
  for (; node; node = node.parent) if (node.from <= from && node.to >= to) nodes.push(node)
  return nodes
}

/** The names of the syntax nodes around the selection, such as `Emphasis`. */
export function formatsAt(state: EditorState): string[] {
  const { from, to } = state.selection.main
  return ancestorsOf(state, from, to).map(({ name }) => name)
}

/** Puts `mark` around the selection or the word at the cursor, or takes it away. */
export function toggleInline(name: string, mark: string): Command {
  return (view) => {
    const { state } = view
    const change = state.changeByRange((range) => {
      const around = ancestorsOf(state, range.from, range.to).find((node) => node.name === name)
      const [open, close] = [around?.firstChild, around?.lastChild]
      if (open && close) {
        // At the end of what was just typed, the key ends the format.
        if (range.empty && range.head === close.from) {
          return { range: EditorSelection.cursor(close.to) }
        }
        const changes = state.changes([open, close].map(({ from, to }) => ({ from, to })))
        return { changes, range: range.map(changes) }
      }
      const [before, after] = [range.from - mark.length, range.to + mark.length]
      if (range.empty && state.sliceDoc(Math.max(0, before), after) === mark + mark) {
        return { changes: { from: before, to: after }, range: EditorSelection.cursor(before) }
      }
      const word = range.empty ? state.wordAt(range.head) : null
      const isInWord = word && word.from < range.head && range.head < word.to
      const spans = range.empty ? [isInWord ? word : range] : spansOf(state, range.from, range.to)
      const changes = state.changes(
        spans.flatMap(({ from, to }) => [from, to].map((at) => ({ from: at, insert: mark }))),
      )
      const [first = range, last = range] = [spans[0], spans.at(-1)]
      return {
        changes,
        range: range.empty
          ? EditorSelection.cursor(range.head + mark.length)
          : EditorSelection.range(changes.mapPos(first.from, 1), changes.mapPos(last.to, -1)),
      }
    })
    view.dispatch(state.update(change, AS_TYPED))
    return true
  }
}

/** Each selected line's own text. Marks beside a space, or across blocks, would format nothing. */
function spansOf(state: EditorState, from: number, to: number) {
  return linesOf(state, from, to).flatMap((line) => {
    const lead = [QUOTE, HEADING, LIST_ITEM].map((mark) => mark.exec(line.text)?.[0].length ?? 0)
    const start = Math.max(from, line.from + Math.max(...lead))
    const text = state.sliceDoc(start, Math.max(start, Math.min(to, line.to)))
    if (text.trim() === '') return []
    return { from: start + text.search(/\S/), to: start + text.trimEnd().length }
  })
}

function linesOf({ doc }: EditorState, from: number, to: number): Line[] {
  const [first, last] = [doc.lineAt(from).number, doc.lineAt(Math.max(from, to - 1)).number]
  return Array.from({ length: last - first + 1 }, (_, at) => doc.line(first + at))
}

/** Starts each selected line with a mark in place of `family`'s, or takes it away if all have it. */
function togglePrefix(own: RegExp, family: RegExp, markAt: (index: number) => string): Command {
  return (view) => {
    const { state } = view
    const selected = linesOf(state, state.selection.main.from, state.selection.main.to)
    const filled = selected.filter(({ text }) => text.trim() !== '')
    const lines = filled.length === 0 || family === QUOTE ? selected : filled
    const isOn = lines.every(({ text }) => own.test(text))
    const changes = state.changes(
      lines.map(({ from, text }, index) => {
        const [found = '', indent = ''] = family.exec(text) ?? /^(\s*)/.exec(text) ?? []
        const insert = isOn ? '' : markAt(index)
        return { from: from + indent.length, to: from + found.length, insert }
      }),
    )
    view.dispatch({ changes, selection: state.selection.map(changes, 1), ...AS_TYPED })
    return true
  }
}

export const toggleHeading = (level: number) =>
  togglePrefix(new RegExp(`^\\s*#{${level}}( |$)`), HEADING, () => `${'#'.repeat(level)} `)
export const toggleQuote = togglePrefix(QUOTE, QUOTE, () => '> ')
export const toggleBullets = togglePrefix(/^\s*[-*+] /, LIST_ITEM, () => '- ')
export const toggleNumbers = togglePrefix(/^\s*\d+[.)] /, LIST_ITEM, (at) => `${at + 1}. `)

/** Leaves the cursor where the missing part goes. In a link, it selects the address. */
export const makeLink: Command = (view) => {
  const { from, to } = view.state.selection.main
  const link = ancestorsOf(view.state, from, to).find(({ name }) => name === 'Link')
  const address = link?.getChild('URL')
  if (address) {
    view.dispatch({ selection: { anchor: address.from, head: address.to } })
    return true
  }
  const text = view.state.sliceDoc(from, to)
  const isAddress = /^(https?:\/\/|mailto:)\S+$/.test(text)
  const insert = isAddress ? `[](${text})` : `[${text}]()`
  const anchor = from + (isAddress || text === '' ? 1 : insert.length - 1)
  view.dispatch({ changes: { from, to, insert }, selection: { anchor }, ...AS_TYPED })
  return true
}

/** What sets a block at `from`…`to` apart from the text around it. */
export function gapsAround(state: EditorState, from: number, to: number): [string, string] {
  const before = /\n*$/.exec(state.sliceDoc(Math.max(0, from - 2), from))?.[0] ?? ''
  const after = /^\n*/.exec(state.sliceDoc(to, to + 2))?.[0] ?? ''
  return [from === 0 ? '' : '\n'.repeat(2 - before.length), '\n'.repeat(2 - after.length)]
}

/** `select` is a range of `block` for the cursor. Without it, the cursor goes on below. */
function insertBlock(view: EditorView, block: string, select?: [number, number]): boolean {
  const { from, to } = view.state.selection.main
  const [before, after] = gapsAround(view.state, from, to)
  const [anchor, head] = select ?? [block.length + 2, block.length + 2]
  const start = from + before.length
  view.dispatch({
    changes: { from, to, insert: before + block + after },
    selection: { anchor: start + anchor, head: start + head },
    ...AS_TYPED,
  })
  return true
}

export const makeCodeBlock: Command = (view) => {
  const { from, to } = view.state.selection.main
  const code = view.state.sliceDoc(from, to)
  let fence = '```'
  while (code.includes(fence)) fence += '`'
  const start = fence.length + 1
  return insertBlock(view, `${fence}\n${code}\n${fence}`, [start, start + code.length])
}

/** Adds a block after the selection, which stays. */
export function addBlock(view: EditorView, block: string, select?: [number, number]): boolean {
  view.dispatch({ selection: { anchor: view.state.selection.main.to } })
  return insertBlock(view, block, select)
}

export const makeRule: Command = (view) => addBlock(view, '---')
export const makeTable: Command = (view) =>
  addBlock(view, '| Column | Column |\n| ------ | ------ |\n|        |        |', [2, 8])
