import { useLayoutEffect, useRef } from 'react'

/** For a listener or a timer that outlives the render that set it up. */
export function useLatest<Value>(value: Value): { readonly current: Value } {
  const latest = useRef(value)
  useLayoutEffect(() => {
    latest.current = value
  })
  return latest
}
