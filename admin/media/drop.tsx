import './drop.css'
import { Upload } from 'lucide-react'
import { type RefObject, useEffect, useState } from 'react'
import { createPortal } from 'react-dom'
import { toastError } from '../ui/toast'
import { useLatest } from '../ui/use-latest'
import { droppedFiles, pastedFiles } from './dropped-files'

type OnFiles = (files: File[]) => void

/** Takes the files dropped on `area`, or anywhere without one. Says whether some hover there. */
export function useFileDrop(onFiles: OnFiles, area?: RefObject<HTMLElement>): boolean {
  const [isOver, setOver] = useState(false)
  const take = useLatest(onFiles)
  useEffect(() => {
    const target = area?.current ?? document.documentElement
    const listening = new AbortController()
    // Entering a child comes before leaving its parent, so only a count tells when all is left.
    let depth = 0
    function onDrag(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes('Files')) return
      event.preventDefault()
      event.stopPropagation()
      if (event.type === 'dragenter') depth += 1
      if (event.type === 'dragleave') depth = Math.max(0, depth - 1)
      if (event.type === 'drop') {
        depth = 0
        droppedFiles(event.dataTransfer).then(take.current).catch(toastError)
      }
      setOver(depth > 0)
    }
    for (const type of ['dragenter', 'dragover', 'dragleave', 'drop'] as const) {
      target.addEventListener(type, onDrag, { capture: true, signal: listening.signal })
    }
    return () => listening.abort()
  }, [area, take])
  return isOver
}

/** Makes the whole window take files, dropped or pasted. */
export function DropAnywhere({ onFiles, label }: { onFiles: OnFiles; label: string }) {
  const isOver = useFileDrop(onFiles)
  useEffect(() => {
    function onPaste(event: ClipboardEvent): void {
      const files = pastedFiles(event)
      if (files.length === 0) return
      event.preventDefault()
      event.stopPropagation()
      onFiles(files)
    }
    addEventListener('paste', onPaste, true)
    return () => removeEventListener('paste', onPaste, true)
  }, [onFiles])
  if (!isOver) return null
  return createPortal(
    <div className="drop-veil">
      <Upload />
      {label}
    </div>,
    document.body,
  )
}
