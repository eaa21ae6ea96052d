import { useEffect } from 'react'

/**
 * Runs on Ctrl or ⌘ with a key, unless something nearer, such as the editor, has taken it, or the
 * focus is inside what `except` selects.
 */
export function useShortcut(key: string, run: () => void, except?: string): void {
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      const isHeld = (event.ctrlKey || event.metaKey) && !event.altKey && !event.shiftKey
      if (!isHeld || event.key.toLowerCase() !== key || event.defaultPrevented) return
      if (except && event.target instanceof Element && event.target.closest(except)) return
      event.preventDefault()
      run()
    }
    addEventListener('keydown', onKeyDown)
    return () => removeEventListener('keydown', onKeyDown)
  })
}

/** In a dialog or a text field, the key undoes typing instead. */
export function useUndoKey(undo: () => void): void {
  useShortcut('z', undo, '[role=dialog], textarea, input:not([type=checkbox])')
}
