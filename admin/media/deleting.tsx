import { useMutation } from '@tanstack/react-query'
import { useState } from 'react'
import type { MediaFile } from '../../schemas/media'
import { api, path } from '../api'
import { useSettings } from '../api/site'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { Checkbox } from '../ui/fields'
import { describeError } from '../ui/form'
import { Notice } from '../ui/notice'
import { toastError } from '../ui/toast'
import { plural } from '../ui/words'
import { describeFiles, moveToTrash } from './trash'
import { type FileWithUses, isInSettings, type Reference, UseList, WITH_USES } from './uses'

type OnGone = (files: MediaFile[]) => void

interface InUse {
  files: MediaFile[]
  /** Each document once, however many of the files it uses. */
  references: Reference[]
  isSetting: boolean
}

/** Files that nothing uses just go to the trash. For any other, render `warning`. */
export function useDeleting(onGone: OnGone) {
  const settings = useSettings()
  const [inUse, setInUse] = useState<InUse>()
  const { mutate, isPending } = useMutation({
    async mutationFn(files: MediaFile[]) {
      const references = await findReferences(files)
      const isSetting = files.some((file) => isInSettings(file, settings))
      if (references.length > 0 || isSetting) setInUse({ files, references, isSetting })
      else await moveToTrash(files, false, onGone)
    },
    onError: toastError,
  })
  const warning = inUse && (
    <Warning {...inUse} onGone={onGone} onClose={() => setInUse(undefined)} />
  )
  return { start: mutate, isBusy: isPending, warning }
}

async function findReferences(files: MediaFile[]): Promise<Reference[]> {
  const found = new Map<string, Reference>()
  for (const { id } of files) {
    const { references } = await api.get<FileWithUses>(path`/media/${id}`, { query: WITH_USES })
    for (const each of references) found.set(`${each.type}/${each.id}`, each)
  }
  return [...found.values()]
}

function Warning(props: InUse & { onGone: OnGone; onClose: () => void }) {
  const { references, isSetting, onGone, onClose } = props
  const [files, setFiles] = useState(props.files)
  const [cleans, setCleans] = useState(false)
  const deletion = useMutation({
    mutationFn: () =>
      moveToTrash(files, cleans, (gone) => {
        if (gone.length < files.length) setFiles(files.slice(gone.length))
        onGone(gone)
      }),
    onSuccess: onClose,
  })
  const isOne = files.length === 1
  const footer = (
    <>
      <Button onClick={onClose} autoFocus>
        Cancel
      </Button>
      <Button kind="danger" isBusy={deletion.isPending} onClick={() => deletion.mutate()}>
        {cleans ? 'Delete and clean up' : 'Delete anyway'}
      </Button>
    </>
  )
  return (
    <Dialog title={`Delete ${describeFiles(files)}?`} onClose={onClose} footer={footer}>
      <Notice tone="warning">
        {isOne ? 'This file is in use, and' : 'Files that are in use'} will be missing here:
      </Notice>
      <UseList references={references} isSetting={isSetting} />
      {references.length > 0 && (
        <Checkbox
          label={`Clean up ${plural(references.length, 'document')}`}
          hint="Empties the fields that hold a deleted file, and puts “Image Not Found” in place of an image in the text. Links stay. Restoring a file does not undo this, but each document keeps a revision."
          value={cleans}
          onChange={setCleans}
        />
      )}
      {deletion.error && <Notice tone="danger">{describeError(deletion.error)}</Notice>}
    </Dialog>
  )
}
