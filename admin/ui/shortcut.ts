import { useEffect } from 'react'

/** On a keyboard for another script, such as Cyrillic, a shortcut goes by the key's place. */
function letterOf({ key, code }: KeyboardEvent): string {
  const isOtherScript = /^[\p{L}\p{M}]$/u.test(key) && !/\p{Script=Latin}/u.test(key)
  return (isOtherScript ? code.replace('Key', '') : key).toLowerCase()
}

/**
 * Runs on Ctrl or ⌘ with a key, unless something nearer, such as the editor, has taken it, or the
 * focus is inside what `except` selects.
 */
export function useShortcut(key: string, run: () => void, except?: string): void {
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      const isHeld = (event.ctrlKey || event.metaKey) && !event.altKey && !event.shiftKey
      if (!isHeld || letterOf(event) !== key || event.defaultPrevented) return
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
