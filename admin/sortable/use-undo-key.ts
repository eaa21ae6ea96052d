import { useEffect } from 'react'

/** Runs on Ctrl or ⌘ with Z, except in a dialog or a field, where that undoes typing. */
export function useUndoKey(undo: () => void): void {
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      const isHeld = (event.ctrlKey || event.metaKey) && !event.altKey && !event.shiftKey
      const isElsewhere = (event.target as Element).closest('[role=dialog], input, textarea')
      if (!isHeld || event.key.toLowerCase() !== 'z' || isElsewhere) return
      event.preventDefault()
      undo()
    }
    addEventListener('keydown', onKeyDown)
    return () => removeEventListener('keydown', onKeyDown)
  })
}
