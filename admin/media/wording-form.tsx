import { useMutation } from '@tanstack/react-query'
import { Check, ReplaceAll } from 'lucide-react'
import { useState } from 'react'
import type { MediaChanges, MediaFile } from '../../schemas/media'
import { api, path } from '../api'
import { refreshDocuments } from '../documents/documents'
import { Button } from '../ui/button'
import { confirm } from '../ui/confirm'
import { TextField } from '../ui/fields'
import { Form } from '../ui/form'
import { Notice } from '../ui/notice'
import { useShortcut } from '../ui/shortcut'
import { plural } from '../ui/words'
import { changesFrom, isEmpty, useWording, wordingOf } from './wording'

/** `useCount` is how many documents use the file. Give each file its own `key`. */
export function WordingForm({ file, useCount }: { file: MediaFile; useCount: number }) {
  const { wording, isUnsaved, type, save } = useWording(file)
  const [found, setFound] = useState(wordingOf(file))
  // Only what was changed here, so that a new alt text does not wipe each document's own caption.
  const changed = changesFrom(found, wording)
  const spread = isEmpty(changed) ? changesFrom({ alt: '', caption: '' }, wording) : changed

  const saving = useMutation({
    async mutationFn(everywhere: MediaChanges | undefined) {
      await save()
      if (!everywhere) return undefined
      const { updatedCount } = await api.post<{ updatedCount: number }>(
        path`/media/${file.id}/propagate-metadata`,
        { newAlt: everywhere.alt, newCaption: everywhere.caption },
      )
      setFound(wording)
      void refreshDocuments()
      return updatedCount
    },
  })
  const saveHere = () => saving.mutate(undefined)
  useShortcut('s', saveHere)

  async function updateEverywhere(): Promise<void> {
    const title = `Update ${plural(useCount, 'document')}?`
    const message = <Consequences {...spread} />
    if (await confirm({ title, message, action: 'Update everywhere' })) saving.mutate(spread)
  }

  const isImage = file.type === 'image'
  const isSaved = saving.isSuccess && !isUnsaved
  return (
    <Form onSubmit={saveHere} error={saving.error}>
      <TextField
        label="Alt text"
        hint={isImage ? 'What the image shows, for those who cannot see it.' : undefined}
        value={wording.alt}
        onChange={(alt) => type({ alt })}
      />
      <TextField
        label="Caption"
        value={wording.caption}
        onChange={(caption) => type({ caption })}
      />
      <div className="row">
        <Button
          type="submit"
          kind={isUnsaved ? 'primary' : 'plain'}
          icon={isSaved ? Check : undefined}
          isBusy={saving.isPending && !saving.variables}
        >
          {isSaved ? 'Saved' : 'Save'}
        </Button>
        {useCount > 0 && (
          <Button
            icon={ReplaceAll}
            disabled={isEmpty(spread)}
            isBusy={saving.isPending && saving.variables !== undefined}
            onClick={() => void updateEverywhere()}
          >
            Update everywhere
          </Button>
        )}
      </div>
      {isSaved && saving.data !== undefined && (
        <Notice tone="success">
          {saving.data > 0
            ? `Updated ${plural(saving.data, 'document')}.`
            : 'No document had anything to change.'}
        </Notice>
      )}
    </Form>
  )
}

function Consequences({ alt, caption }: MediaChanges) {
  const describe = (name: string, text: string | undefined) =>
    text !== undefined && (
      <p>{text ? `The ${name} becomes “${text}”.` : `The ${name} is emptied.`}</p>
    )
  return (
    <div className="stack">
      {describe('alt text', alt)}
      {describe('caption', caption)}
      <p className="muted">
        Published documents change at once. Each keeps a revision from before.
      </p>
    </div>
  )
}
