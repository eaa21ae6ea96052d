import { useEffect } from 'react'

/** Runs on Ctrl or ⌘ with a key, unless something nearer, such as the editor, has taken it. */
export function useShortcut(key: string, run: () => void): void {
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      const isHeld = (event.ctrlKey || event.metaKey) && !event.altKey && !event.shiftKey
      if (!isHeld || event.key.toLowerCase() !== key || event.defaultPrevented) return
      event.preventDefault()
      run()
    }
    addEventListener('keydown', onKeyDown)
    return () => removeEventListener('keydown', onKeyDown)
  })
}
