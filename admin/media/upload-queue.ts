import { useEffect, useState } from 'react'
import type { MediaFile, MediaType } from '../../schemas/media'
import { describeError } from '../ui/form'
import { createStore } from '../ui/store'
import { useLatest } from '../ui/use-latest'
import { typeOfName, uploadFile } from './files'

export interface Upload {
  key: number
  file: File
  state: 'waiting' | 'sending' | 'done' | 'failed' | 'cancelled'
  fraction: number
  cause?: string
}

export type UploadQueue = ReturnType<typeof createUploadQueue>

/** Leaves the browser connections for thumbnails and saves. */
const AT_ONCE = 3

export const isActive = ({ state }: Upload) => state === 'waiting' || state === 'sending'

const WRONG_TYPE = {
  image: 'An image is needed here: JPEG, PNG, GIF, WebP, AVIF, SVG or ICO.',
  document: 'A document is needed here, and this is an image.',
}

interface Options {
  /** Files of the other type are refused before they are sent. */
  only?: MediaType
  onStored?: (file: MediaFile) => void
  onFailed?: () => void
}

export function createUploadQueue({ only, onStored, onFailed }: Options) {
  const uploads = createStore<Upload[]>([])
  const stops = new Map<number, AbortController>()
  const askFirst = (event: BeforeUnloadEvent) => event.preventDefault()
  let lastKey = 0

  function change(key: number, changes: Partial<Upload>): void {
    uploads.set(uploads.get().map((each) => (each.key === key ? { ...each, ...changes } : each)))
  }

  async function send({ key, file }: Upload): Promise<void> {
    const stop = new AbortController()
    stops.set(key, stop)
    change(key, { state: 'sending' })
    try {
      if (only && typeOfName(file.name) !== only) throw new Error(WRONG_TYPE[only])
      const onProgress = (fraction: number) => change(key, { fraction })
      const stored = await uploadFile(file, { onProgress, signal: stop.signal })
      change(key, { state: 'done', fraction: 1 })
      onStored?.(stored)
    } catch (error) {
      if (stop.signal.aborted) change(key, { state: 'cancelled' })
      else {
        change(key, { state: 'failed', cause: describeError(error) })
        onFailed?.()
      }
    }
    stops.delete(key)
    advance()
  }

  function advance(): void {
    const next = uploads.get().find(({ state }) => state === 'waiting')
    if (next && stops.size < AT_ONCE) {
      void send(next)
      queueMicrotask(advance)
    }
    if (uploads.get().some(isActive)) addEventListener('beforeunload', askFirst)
    else removeEventListener('beforeunload', askFirst)
  }

  function cancel(key: number): void {
    if (stops.has(key)) stops.get(key)?.abort()
    else change(key, { state: 'cancelled' })
  }

  return {
    useUploads: uploads.useValue,
    /** A batch that went well makes way for the new one. What failed stays until it is dismissed. */
    add(files: File[]): void {
      const earlier = uploads.get()
      const kept = earlier.some(isActive) ? earlier : earlier.filter(({ cause }) => cause)
      const added = files.map((file): Upload => {
        return { key: ++lastKey, file, state: 'waiting', fraction: 0 }
      })
      uploads.set([...kept, ...added])
      advance()
    },
    retry(key: number): void {
      change(key, { state: 'waiting', fraction: 0, cause: undefined })
      advance()
    },
    cancel,
    cancelAll(): void {
      for (const { key } of uploads.get().filter(isActive)) cancel(key)
    },
    dismiss: (): void => uploads.set(uploads.get().filter(isActive)),
  }
}

/** A queue that ends with its component, and cancels what is left in it. */
export function useOwnQueue(only: MediaType | undefined, onStored: (file: MediaFile) => void) {
  const report = useLatest(onStored)
  const [queue] = useState(() =>
    createUploadQueue({ only, onStored: (file) => report.current(file) }),
  )
  useEffect(() => () => queue.cancelAll(), [queue])
  return queue
}
