import type { Move, Outline, Row, TreeNode } from './outline'
import type { Step } from './steps'

/** A row that has been picked up, by the pointer or the keyboard, and where it is aimed. */
export interface Lift {
  id: string
  /** How many rows are above the aim. */
  gap: number
  /** The depth that is asked for. The gap may allow only others. */
  depth: number
}

export interface Aim extends Span {
  gap: number
  depth: number
  /** Absent when it is aimed at its own inside. */
  move?: Move
}

/** The rows of a node and of all that shows below it: from `first`, and up to `end`. */
interface Span {
  first: number
  end: number
}

const clamp = (value: number, least: number, most: number) => Math.max(least, Math.min(value, most))

function spanOf(rows: Row<TreeNode>[], id: string): Span | undefined {
  const first = rows.findIndex(({ node }) => node.id === id)
  const own = rows[first]
  if (!own) return undefined
  const end = rows.findIndex(({ depth }, index) => index > first && depth <= own.depth)
  return { first, end: end < 0 ? rows.length : end }
}

/** What letting go would do. Undefined if the row has gone. */
export function aimOf(outline: Outline, rows: Row<TreeNode>[], lift: Lift): Aim | undefined {
  const span = spanOf(rows, lift.id)
  if (!span) return undefined
  const { first, end } = span
  const gap = clamp(lift.gap, 0, rows.length)
  if (gap > first + 1 && gap < end) return { ...span, gap, depth: rows[gap]?.depth ?? 0 }

  const isHome = gap >= first && gap <= end
  const [above, below] = [rows[(isHome ? first : gap) - 1], rows[isHome ? end : gap]]
  const depth = clamp(lift.depth, below?.depth ?? 0, above ? above.depth + 1 : 0)
  const parent = outline.chainTo(above?.node.id ?? null)[depth - 1]?.id ?? null
  const before = below?.depth === depth ? below.node.id : null
  return { ...span, gap: isHome ? first : gap, depth, move: { id: lift.id, parent, before } }
}

/** Where an arrow key takes the aim. It passes over the lifted rows. */
export function nudge(lift: Lift, { gap, depth, first, end }: Aim, step: Step): Lift {
  if (step === 'in' || step === 'out') return { ...lift, depth: depth + (step === 'in' ? 1 : -1) }
  if (step === 'down') return { ...lift, gap: (gap === first ? end : gap) + 1 }
  return { ...lift, gap: gap - 1 === end ? first : gap - 1 }
}
