/**
 * Inside `<svg>` and `<math>` a browser reads tags by other rules: `<title/>` closes itself, and
 * `<style>` holds markup. This is the part of its stack of open elements that decides which apply.
 */
export type ForeignStack = readonly { name: string; root: string; holdsHtml: boolean }[]

/** Deeper elements go uncounted, so that closing one takes constant time. */
const MAX_DEPTH = 64

const names = (list: string): ReadonlySet<string> => new Set(list.split(' '))

const HOLDS_HTML: Readonly<Record<string, ReadonlySet<string>>> = {
  svg: names('foreignobject desc title'),
  math: names('mi mo mn ms mtext'),
}
const TRACKED = names('svg math script style title textarea')

/** Start tags that the HTML standard takes for the end of foreign content. */
const BREAKS_OUT = names(
  'b big blockquote body br center code dd div dl dt em embed h1 h2 h3 h4 h5 h6 head hr i img li ' +
    'listing menu meta nobr ol p pre ruby s small span strong strike sub sup table tt u ul var',
)
/** Further elements whose end tag closes an `<svg>` that was left open inside them. */
const CONTAINERS = names('article aside button figure footer header label main nav section td th')

export function isForeign(stack: ForeignStack): boolean {
  return stack.at(-1)?.holdsHtml === false
}

/** The stack that a start tag finds, once it has closed whatever it cannot stand in. */
export function beforeStartTag(stack: ForeignStack, name: string): ForeignStack {
  return isForeign(stack) && BREAKS_OUT.has(name) ? backToHtml(stack) : stack
}

/** For a start tag that does not close itself. */
export function afterStartTag(stack: ForeignStack, name: string): ForeignStack {
  const root = isForeign(stack) ? stack.at(-1)?.root : name
  if ((root !== 'svg' && root !== 'math') || stack.length >= MAX_DEPTH) return stack
  const holdsHtml = HOLDS_HTML[root]?.has(name) ?? false
  return holdsHtml || TRACKED.has(name) ? [...stack, { name, root, holdsHtml }] : stack
}

export function afterEndTag(stack: ForeignStack, name: string): ForeignStack {
  if (stack.length === 0) return stack
  const index = stack.findLastIndex((element) => element.name === name)
  if (index !== -1) return stack.slice(0, index)
  return BREAKS_OUT.has(name) || CONTAINERS.has(name) ? backToHtml(stack) : stack
}

function backToHtml(stack: ForeignStack): ForeignStack {
  return stack.slice(0, stack.findLastIndex((element) => element.holdsHtml) + 1)
}
