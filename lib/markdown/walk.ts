/**
 * Calls `enter` on each node of a Markdown or HTML tree, in document order; `false` skips the
 * node's children. unist-util-visit costs several times as much, and is quadratic in wide trees.
 */
export function walk<Node extends { type: string }>(
  node: Node,
  enter: (node: Descendant<Node>) => unknown,
): void {
  if (enter(node as Descendant<Node>) === false || !('children' in node)) return
  for (const child of node.children as Node[]) walk(child, enter)
}

type Descendant<Node> = Node extends { children: (infer Child)[] } ? Node | Child : Node
