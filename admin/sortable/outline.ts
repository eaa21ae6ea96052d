export interface TreeNode {
  id: string
  title: string
  parent: string | null
}

/** Puts a node below `parent` and in front of `before`. Null is the top level, and the end. */
export interface Move {
  id: string
  parent: string | null
  before: string | null
}

export interface Row<Node> {
  node: Node
  /** From 0. */
  depth: number
}

/** The nodes after a move. Making it twice is the same as making it once. */
export function afterMove<Node extends TreeNode>(nodes: Node[], move: Move): Node[] {
  const node = nodes.find(({ id }) => id === move.id)
  if (!node) return nodes
  const others = nodes.filter((other) => other !== node)
  const place = others.findIndex(({ id }) => id === move.before)
  return others.toSpliced(place < 0 ? others.length : place, 0, { ...node, parent: move.parent })
}

/** Answers questions about a tree that is given as a flat list, in sibling order. */
export class Outline<Node extends TreeNode = TreeNode> {
  readonly #byId: Map<string | null, Node>
  readonly #children = new Map<string | null, Node[]>()

  constructor(readonly nodes: Node[]) {
    this.#byId = new Map(nodes.map((node) => [node.id, node]))
    for (const node of nodes) {
      if (!this.#children.has(node.parent)) this.#children.set(node.parent, [])
      this.#children.get(node.parent)?.push(node)
    }
  }

  find(id: string | null): Node | undefined {
    return this.#byId.get(id)
  }

  childrenOf(id: string | null): Node[] {
    return this.#children.get(id) ?? []
  }

  /** From the top down to this node. A loop is walked once. */
  chainTo(id: string | null): Node[] {
    const chain: Node[] = []
    for (let node = this.find(id); node && !chain.includes(node); node = this.find(node.parent)) {
      chain.unshift(node)
    }
    return chain
  }

  /** What is below `top`, from top to bottom, without what `collapsed` hides. */
  rows(collapsed: ReadonlySet<string> = new Set(), top: string | null = null): Row<Node>[] {
    const below = (parent: string | null, depth: number): Row<Node>[] =>
      this.childrenOf(parent)
        .filter(({ id }) => id !== top)
        .flatMap((node) => [
          { node, depth },
          ...(collapsed.has(node.id) ? [] : below(node.id, depth + 1)),
        ])
    return below(top, 0)
  }

  /** The move that would put a node where it is. */
  placeOf({ id, parent }: TreeNode): Move {
    const siblings = this.childrenOf(parent)
    const next = siblings[siblings.findIndex((sibling) => sibling.id === id) + 1]
    return { id, parent, before: next?.id ?? null }
  }

  changes(move: Move): boolean {
    const node = this.find(move.id)
    return node?.parent !== move.parent || this.placeOf(node).before !== move.before
  }

  /** The children that the move's parent has besides the node, and how many come before it. */
  siblingsAt({ id, parent, before }: Move): { others: Node[]; place: number } {
    const others = this.childrenOf(parent).filter((node) => node.id !== id)
    const place = others.findIndex((node) => node.id === before)
    return { others, place: place < 0 ? others.length : place }
  }

  /** Such as "2 of 3 in “Docs”". */
  describe(move: Move): string {
    const { others, place } = this.siblingsAt(move)
    const parent = this.find(move.parent)
    return `${place + 1} of ${others.length + 1} ${parent ? `in “${parent.title}”` : 'at the top level'}`
  }
}
