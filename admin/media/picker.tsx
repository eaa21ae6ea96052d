import { useRef, useState } from 'react'
import type { MediaFile, MediaType } from '../../schemas/media'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { plural } from '../ui/words'
import { DropAnywhere } from './drop'
import { Library, type View } from './library'
import { isActive, useOwnQueue } from './upload-queue'
import { UploadButton, UploadPanel } from './uploads'

interface Props {
  /** Without it, both are offered. */
  type?: MediaType
  /** Without it, a click on a file or an upload picks at once. */
  isMultiple?: boolean
  /** `onClose` follows it. */
  onPick: (files: MediaFile[]) => void
  onClose: () => void
}

const TITLES = {
  image: ['Choose an image', 'Choose images'],
  document: ['Choose a document', 'Choose documents'],
  file: ['Choose a file', 'Choose files'],
} as const

const FIRST_VIEW = { search: '', sort: '', page: 1 }

export function MediaPicker({ type, isMultiple = false, onPick, onClose }: Props) {
  const [view, setView] = useState<View>({ type: type ?? 'image', ...FIRST_VIEW })
  const [selected, setSelected] = useState<MediaFile[]>([])
  const picksNextUpload = useRef(false)

  function pick(files: MediaFile[]): void {
    onPick(files)
    onClose()
  }

  const queue = useOwnQueue(type, (file) => {
    if (picksNextUpload.current) return pick([file])
    setView({ type: file.type, ...FIRST_VIEW })
    if (isMultiple) setSelected((files) => [...files, file])
  })

  // Closing cancels uploads, so choosing waits for them.
  const isUploading = queue.useUploads().some(isActive)

  function upload(files: File[]): void {
    picksNextUpload.current = !isMultiple && files.length === 1
    queue.add(files)
  }

  const footer = (
    <>
      <UploadButton
        accept={type === 'image' ? 'image/*' : undefined}
        isMultiple={isMultiple}
        onFiles={upload}
      />
      {isMultiple && (
        <Button
          kind="primary"
          disabled={selected.length === 0}
          isBusy={isUploading}
          onClick={() => pick(selected)}
        >
          {selected.length > 0 ? `Choose ${plural(selected.length, type ?? 'file')}` : 'Choose'}
        </Button>
      )}
    </>
  )
  return (
    <Dialog
      title={TITLES[type ?? 'file'][isMultiple ? 1 : 0]}
      size="large"
      className="library-picker"
      onClose={onClose}
      footer={footer}
    >
      <Library
        view={view}
        onView={(changes) => setView({ ...view, page: 1, ...changes })}
        isTypeFixed={type !== undefined}
        // On a phone the keyboard would cover the files.
        autoFocus={matchMedia('(pointer: fine)').matches}
        {...(isMultiple ? { selected, onSelect: setSelected } : { onOpen: (file) => pick([file]) })}
      />
      <UploadPanel queue={queue} />
      <DropAnywhere label="Drop to upload" onFiles={upload} />
    </Dialog>
  )
}
