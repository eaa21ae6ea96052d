import { useEffect, useRef, useState } from 'react'
import type { MediaChanges, MediaFile } from '../../schemas/media'
import { api, type Data, path } from '../api'
import { queryClient, refresh } from '../api/query-client'
import { describeError } from '../ui/form'
import { askBeforeLeaving } from '../ui/leaving'
import { toast } from '../ui/toast'
import { nameOf } from './files'
import { deletedIds } from './trash'
import type { FileWithUses } from './uses'

export type Wording = Required<MediaChanges>

export const wordingOf = ({ alt = '', caption = '' }: MediaFile): Wording => ({ alt, caption })

/** The texts of `wording` that differ from those of `before`. */
export function changesFrom(before: Wording, wording: Wording): MediaChanges {
  return {
    ...(wording.alt !== before.alt && { alt: wording.alt }),
    ...(wording.caption !== before.caption && { caption: wording.caption }),
  }
}

export const isEmpty = (changes: MediaChanges) => Object.keys(changes).length === 0

/** What could not be saved on leaving, by the file's id. It is back when the file is opened. */
const stranded = new Map<string, MediaChanges>()

async function saveWording({ id }: MediaFile, changes: MediaChanges): Promise<void> {
  const { data } = await api.put<Data<MediaFile>>(path`/media/${id}`, changes)
  stranded.delete(id)
  const details = { queryKey: ['media', encodeURIComponent(id)] }
  await queryClient.cancelQueries(details)
  queryClient.setQueriesData<FileWithUses>(details, (known) => known && { ...known, data })
  void refresh('/media')
}

function saveOnLeaving(file: MediaFile, changes: MediaChanges): void {
  const name = `“${nameOf(file)}”`
  saveWording(file, changes).then(
    () => toast(`Saved ${name}.`),
    (error: unknown) => {
      stranded.set(file.id, changes)
      const action = { label: 'Try again', run: () => saveOnLeaving(file, changes) }
      toast(`${name} was not saved. ${describeError(error)}`, { isError: true, action })
    },
  )
}

/**
 * A file's alt text and caption as they are being typed. What is unsaved when the form goes is
 * saved then, which changes no document.
 */
export function useWording(file: MediaFile) {
  const [typed, setTyped] = useState(stranded.get(file.id) ?? {})
  const wording = { ...wordingOf(file), ...typed }
  const unsaved = changesFrom(wordingOf(file), wording)
  const isUnsaved = !isEmpty(unsaved)

  const onLeave = useRef<() => void>()
  useEffect(() => {
    onLeave.current = () => {
      stranded.delete(file.id)
      if (isUnsaved && !deletedIds.has(file.id)) saveOnLeaving(file, unsaved)
    }
  })
  useEffect(() => {
    // It may have come back from the trash since.
    deletedIds.delete(file.id)
    return () => onLeave.current?.()
  }, [file.id])
  useEffect(() => askBeforeLeaving(() => isUnsaved), [isUnsaved])

  return {
    wording,
    isUnsaved,
    type: (changes: MediaChanges) => setTyped({ ...typed, ...changes }),
    save: async (): Promise<void> => {
      if (isUnsaved) await saveWording(file, unsaved)
      // Unless more was typed meanwhile.
      setTyped((latest) => (latest === typed ? {} : latest))
    },
  }
}
