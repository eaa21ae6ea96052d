export interface Point {
  x: number
  y: number
}

interface Listeners {
  /** Also called when the page scrolls below a pointer that rests. */
  onDrag: (point: Point) => void
  onEnd: (isDropped: boolean) => void
}

const SLOP_PX = 5
const EDGE_PX = 80

/** Follows a press that may become a drag, and scrolls near the window's edges. Returns a way to stop. */
export function followPointer(press: PointerEvent, { onDrag, onEnd }: Listeners): () => void {
  const stopper = new AbortController()
  const options = { signal: stopper.signal, capture: true }
  let point: Point | undefined

  function scrollNearEdges(): void {
    if (!point || stopper.signal.aborted) return
    const pull = Math.min(0, point.y - EDGE_PX) + Math.max(0, point.y - innerHeight + EDGE_PX)
    if (pull !== 0) scrollBy(0, pull / 5)
    requestAnimationFrame(scrollNearEdges)
  }

  function onMove({ pointerId, clientX: x, clientY: y }: PointerEvent): void {
    if (pointerId !== press.pointerId) return
    if (!point && Math.hypot(x - press.clientX, y - press.clientY) < SLOP_PX) return
    if (!point) requestAnimationFrame(scrollNearEdges)
    onDrag((point = { x, y }))
  }

  function end(isDropped: boolean): void {
    stopper.abort()
    if (point) onEnd(isDropped)
  }

  function onRelease({ pointerId }: PointerEvent): void {
    if (pointerId !== press.pointerId) return
    // A drag that ends on the link where it began is no click on it.
    if (point) addEventListener('click', swallow, { capture: true, signal: AbortSignal.timeout(0) })
    end(true)
  }

  addEventListener('pointermove', onMove, options)
  addEventListener('scroll', () => point && onDrag(point), options)
  // Or a quick drag ends as a fling, and the browser takes the next tap for stopping it.
  addEventListener('touchmove', (event) => point && event.cancelable && event.preventDefault(), {
    ...options,
    passive: false,
  })
  addEventListener('pointerup', onRelease, options)
  addEventListener('pointercancel', () => end(false), options)
  addEventListener('keydown', ({ key }) => key === 'Escape' && end(false), options)
  return () => stopper.abort()
}

function swallow(event: Event): void {
  event.preventDefault()
  event.stopPropagation()
}
