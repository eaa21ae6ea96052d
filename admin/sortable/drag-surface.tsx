import { Ban } from 'lucide-react'
import {
  type CSSProperties,
  type KeyboardEvent,
  type PointerEvent,
  type ReactNode,
  useEffect,
  useRef,
  useState,
} from 'react'
import { followPointer, type Point } from './follow-pointer'
import { aimOf, type Lift, nudge } from './lift'
import type { Move, Outline, Row, TreeNode } from './outline'
import { INTO_ITSELF, type Refuse, STEP_KEYS } from './steps'

interface Props {
  outline: Outline
  rows: Row<TreeNode>[]
  refuse: Refuse
  onDrop: (move: Move) => void
  onRefused: (id: string, reason: string) => void
  /** The rows, all of one height. They are not rendered again while one is dragged. */
  children: ReactNode
}

/** How far sideways a drag goes for one level. */
const LEVEL_PX = 28

export const cssNumbers = (numbers: Record<`--${string}`, number>) => numbers as CSSProperties

/** Lets rows be picked up, aimed and dropped, and shows where they would land or why they cannot. */
export function DragSurface({ outline, rows, refuse, onDrop, onRefused, children }: Props) {
  const surface = useRef<HTMLDivElement>(null)
  const line = useRef<HTMLDivElement>(null)
  const [lift, setLift] = useState<Lift & { point?: Point }>()
  const aim = lift && aimOf(outline, rows, lift)
  const refusal = aim && (aim.move ? refuse(aim.move) : INTO_ITSELF)
  const verdict = refusal ?? (aim?.move && outline.describe(aim.move))
  const isByKeyboard = lift !== undefined && !lift.point

  function drop(dropped: Lift): void {
    setLift(undefined)
    const landing = aimOf(outline, rows, dropped)
    if (landing?.move) onDrop(landing.move)
    else if (landing) onRefused(dropped.id, INTO_ITSELF)
  }
  const latestDrop = useRef(drop)
  const stopFollowing = useRef<() => void>()
  useEffect(() => {
    latestDrop.current = drop
    if (isByKeyboard) line.current?.scrollIntoView({ block: 'nearest' })
  })
  useEffect(() => () => stopFollowing.current?.(), [])

  function liftAt(target: Element): Lift | undefined {
    const id = target.closest<HTMLElement>('.sortable-row')?.dataset.id
    const gap = rows.findIndex(({ node }) => node.id === id)
    const row = rows[gap]
    return row && { id: row.node.id, gap, depth: row.depth }
  }

  function onPointerDown(event: PointerEvent): void {
    const target = event.target as Element
    // A finger anywhere but on the handle scrolls.
    const grip =
      event.pointerType === 'mouse' ? '.sortable-handle, .sortable-body' : '.sortable-handle'
    const start = event.button === 0 && event.isPrimary && target.closest(grip) && liftAt(target)
    if (!start) return
    let aimed = start
    stopFollowing.current = followPointer(event.nativeEvent, {
      onDrag(point) {
        const box = surface.current?.getBoundingClientRect()
        if (!box) return
        const depth = start.depth + Math.round((point.x - event.clientX) / LEVEL_PX)
        const height = ((point.y - box.top) / box.height) * rows.length
        // Dropping onto a row, to the right of its start, means into that row.
        const isOnto = depth > (rows[Math.floor(height)]?.depth ?? Infinity)
        aimed = { id: start.id, depth, gap: Math.floor(height + (isOnto ? 0.8 : 0.5)) }
        setLift({ ...aimed, point })
      },
      onEnd: (isDropped) => (isDropped ? latestDrop.current(aimed) : setLift(undefined)),
    })
  }

  function onKeyDown(event: KeyboardEvent): void {
    const [target, step] = [event.target as Element, STEP_KEYS[event.key]]
    if (!target.matches('.sortable-handle') || lift?.point) return
    if (event.key === ' ' || event.key === 'Enter') {
      if (!event.repeat && lift) drop(lift)
      else if (!event.repeat) setLift(liftAt(target))
    } else if (aim && step) setLift(nudge(lift, aim, step))
    else if (lift && event.key === 'Escape') setLift(undefined)
    else return
    event.preventDefault()
    event.stopPropagation()
  }

  const title = outline.find(lift?.id ?? null)?.title
  return (
    <div
      ref={surface}
      className="sortable-surface"
      data-lifting={aim && (refusal ? 'refused' : 'allowed')}
      onPointerDown={onPointerDown}
      onKeyDownCapture={onKeyDown}
      onBlur={() => isByKeyboard && setLift(undefined)}
      onDragStart={(event) => event.preventDefault()}
    >
      {children}
      {aim && (
        <div aria-hidden>
          <div
            className="sortable-lifted"
            style={cssNumbers({ '--at': aim.first, '--end': aim.end })}
          />
          <div
            ref={line}
            className="sortable-line"
            style={cssNumbers({ '--at': aim.gap, '--depth': aim.depth })}
          >
            <span>
              {refusal && <Ban />}
              {verdict}
            </span>
          </div>
          {lift.point && (
            <div
              className="sortable-ghost one-line"
              style={{ left: lift.point.x, top: lift.point.y }}
            >
              {title}
            </div>
          )}
        </div>
      )}
      <p className="visually-hidden" aria-live="assertive">
        {isByKeyboard && title !== undefined && `Holding “${title}”: ${verdict ?? ''}`}
      </p>
    </div>
  )
}
