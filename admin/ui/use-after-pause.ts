import { useEffect, useState } from 'react'

/** The text as it was when the typing last paused. */
export function useAfterPause(text: string, pauseMs: number, initial = text): string {
  const [settled, settle] = useState(initial)
  useEffect(() => {
    const timer = setTimeout(() => settle(text), pauseMs)
    return () => clearTimeout(timer)
  }, [text, pauseMs])
  return settled
}
