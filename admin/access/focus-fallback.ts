import { useEffect } from 'react'

/**
 * A dialog hands the focus back to what opened it, a frame after it ends. If that is gone, as a
 * deleted row is, the keyboard goes on from the screen's top and not from the navigation's.
 */
export function useFocusFallback(): void {
  useEffect(() => {
    function recover(): void {
      if (document.activeElement !== document.body) return
      document.querySelector('main')?.focus({ preventScroll: true })
    }
    return () => void requestAnimationFrame(() => requestAnimationFrame(recover))
  }, [])
}
