import './sortable.css'
import { ArrowDown, ArrowUp, IndentDecrease, IndentIncrease } from 'lucide-react'
import { type KeyboardEvent, type ReactNode, useEffect, useId, useState } from 'react'
import { describeError } from '../ui/form'
import type { Command } from '../ui/menu'
import { DragSurface } from './drag-surface'
import type { Move, Outline, TreeNode } from './outline'
import { DEAD_ENDS, nearestAllowed, type Refuse, type Step, STEP_KEYS, stepFrom } from './steps'
import { TreeRow } from './tree-row'
import type { Collapsed } from './use-collapsed'

interface Props<Node extends TreeNode> {
  label: string
  outline: Outline<Node>
  collapsed: Collapsed
  refuse?: Refuse
  /** Resolves to whether the move was made. An error is shown at the row. */
  onMove: (move: Move) => boolean | Promise<boolean>
  /** A row's menu, which should include `moves`. */
  commandsOf: (node: Node, moves: Command[]) => (Command | false)[]
  /** A row's content. It may depend on nothing but the node and its depth. */
  children: (node: Node) => ReactNode
}

const STEPS = [
  { step: 'up', label: 'Move up', icon: ArrowUp },
  { step: 'down', label: 'Move down', icon: ArrowDown },
  { step: 'in', label: 'Move in a level', icon: IndentIncrease },
  { step: 'out', label: 'Move out a level', icon: IndentDecrease },
] as const

const REFUSAL_SHOWN_MS = 7000

/** Puts the focus on a row, once what has just changed is on the screen and dialogs have let go. */
export function focusRow(id: string): void {
  const handle = `.sortable-row[data-id="${CSS.escape(id)}"] .sortable-handle`
  requestAnimationFrame(() =>
    requestAnimationFrame(() => document.querySelector<HTMLElement>(handle)?.focus()),
  )
}

/** A nested list that is rearranged by dragging, by the keyboard, or from each row's menu. */
export function SortableTree<Node extends TreeNode>(props: Props<Node>) {
  const { label, outline, collapsed, onMove, commandsOf, children } = props
  const rows = outline.rows(collapsed.ids)
  const helpId = useId()
  const [news, setNews] = useState('')
  const [refusal, setRefusal] = useState<{ id: string; reason: string }>()
  useEffect(() => {
    const timer = refusal && setTimeout(() => setRefusal(undefined), REFUSAL_SHOWN_MS)
    return () => clearTimeout(timer)
  }, [refusal])

  const refuse: Refuse = (move) => (outline.changes(move) ? props.refuse?.(move) : undefined)

  async function attempt(move: Move): Promise<void> {
    const [{ id }, reason] = [move, refuse(move)]
    setRefusal(reason === undefined ? undefined : { id, reason })
    if (reason !== undefined) return
    const title = `“${outline.find(id)?.title ?? ''}”`
    if (move.parent !== null) collapsed.set([move.parent], false)
    try {
      const isMoved = outline.changes(move) && (await onMove(move))
      setNews(
        isMoved ? `${title} is now ${outline.describe(move)}.` : `${title} stays where it was.`,
      )
    } catch (error) {
      setRefusal({ id, reason: describeError(error) })
    }
  }

  function take(node: Node, step: Step): void {
    const move = stepFrom(outline, node, step)
    if (!move) return setRefusal({ id: node.id, reason: DEAD_ENDS[step] })
    void attempt(move.parent === node.parent ? move : nearestAllowed(outline, move, refuse))
  }

  function movesOf(node: Node): Command[] {
    const siblings = outline.childrenOf(node.parent)
    const isFirst = siblings[0] === node
    const isDeadEnd = {
      up: isFirst,
      in: isFirst,
      down: siblings.at(-1) === node,
      out: node.parent === null,
    }
    return STEPS.map(({ step, ...look }) => ({
      ...look,
      startsGroup: step === 'up',
      isDisabled: isDeadEnd[step],
      run: () => take(node, step),
    }))
  }

  function onHandleKey(event: KeyboardEvent<HTMLElement>, node: Node): void {
    const step = STEP_KEYS[event.key]
    if (!step) return
    event.preventDefault()
    const row = event.currentTarget.parentElement
    if (event.altKey) {
      take(node, step)
      requestAnimationFrame(() => row?.scrollIntoView({ block: 'nearest' }))
    } else if (step === 'up' || step === 'down') {
      const neighbour = step === 'up' ? row?.previousElementSibling : row?.nextElementSibling
      neighbour?.querySelector('button')?.focus()
    } else if (outline.childrenOf(node.id).length > 0) collapsed.set([node.id], step === 'out')
  }

  return (
    <div className="sortable">
      <DragSurface
        {...{ outline, rows, refuse }}
        onDrop={(move) => void attempt(move)}
        onRefused={(id, reason) => setRefusal({ id, reason })}
      >
        <ul className="plain-list" aria-label={label}>
          {rows.map(({ node, depth }) => {
            const [{ id }, isOpen] = [node, !collapsed.ids.has(node.id)]
            return (
              <TreeRow
                key={id}
                {...{ node, depth, helpId }}
                isOpen={outline.childrenOf(id).length > 0 ? isOpen : undefined}
                refusal={refusal?.id === id ? refusal.reason : undefined}
                commands={commandsOf(node, movesOf(node)).filter((command) => command !== false)}
                onToggle={() => collapsed.set([id], isOpen)}
                onHandleKey={(event) => onHandleKey(event, node)}
              >
                {children(node)}
              </TreeRow>
            )
          })}
        </ul>
      </DragSurface>
      <p id={helpId} className="sortable-help muted small">
        Drag up or down to reorder, and sideways to change the level.{' '}
        <span className="wide-only">
          On a handle, <kbd>Space</kbd> picks up and drops, the arrow keys aim, and <kbd>Esc</kbd>{' '}
          cancels. <kbd>Alt</kbd> with an arrow key moves one step.
        </span>
      </p>
      <p className="visually-hidden" role="status">
        {news}
      </p>
    </div>
  )
}
