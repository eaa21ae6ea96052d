import type { Move, Outline, TreeNode } from './outline'

export type Step = 'up' | 'down' | 'in' | 'out'

/** Why a move cannot be made, or undefined if it can. */
export type Refuse = (move: Move) => string | undefined

export const STEP_KEYS: Partial<Record<string, Step>> = {
  ArrowUp: 'up',
  ArrowDown: 'down',
  ArrowRight: 'in',
  ArrowLeft: 'out',
}

export const DEAD_ENDS: Record<Step, string> = {
  up: 'It is the first of its level already.',
  down: 'It is the last of its level already.',
  in: 'There is nothing above it on its level to go into.',
  out: 'It is at the top level already.',
}

export const INTO_ITSELF = 'It cannot go inside itself.'

/** Where one step leads, if anywhere. */
export function stepFrom(outline: Outline, node: TreeNode, step: Step): Move | undefined {
  const { id, parent } = node
  const { others, place } = outline.siblingsAt(outline.placeOf(node))
  const [previous, above] = [others[place - 1], outline.find(parent)]
  switch (step) {
    case 'up':
      return previous && { id, parent, before: previous.id }
    case 'down':
      return others[place] && { id, parent, before: others[place + 1]?.id ?? null }
    case 'in':
      return previous && { id, parent: previous.id, before: null }
    case 'out':
      return above && { ...outline.placeOf(above), id }
  }
}

/** For when the parent matters more than the place: the closest place there that is allowed. */
export function nearestAllowed(outline: Outline, move: Move, refuse: Refuse): Move {
  const { others, place } = outline.siblingsAt(move)
  const places = [...others.keys(), others.length]
  const moves = places
    .sort((a, b) => Math.abs(a - place) - Math.abs(b - place))
    .map((each) => ({ ...move, before: others[each]?.id ?? null }))
  return moves.find((each) => refuse(each) === undefined) ?? move
}
