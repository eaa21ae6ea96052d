import { ArchiveRestore, Image, Paperclip, Trash2 } from 'lucide-react'
import { useState } from 'react'
import type { Actor } from '../../schemas/event'
import type { TrashItem } from '../../schemas/history'
import { useCollections } from '../api/site'
import { titleOf } from '../documents/nouns'
import { typeOfName } from '../media/files'
import { iconOfCollection } from '../shell/destinations'
import { Button, IconButton } from '../ui/button'
import { Time } from '../ui/time'
import { plural } from '../ui/words'

interface Props {
  item: TrashItem
  onRestore: () => Promise<void>
  /** Absent for those who may not. */
  onErase?: () => void
}

const DAY_MS = 86_400_000

function byWhom({ kind, name = '' }: Actor): string {
  if (kind === 'user') return `by ${name}`
  if (kind === 'token') return `by the token “${name}”`
  if (kind === 'disk') return 'on disk'
  return kind === 'shell' ? 'by a command' : `by a ${kind}`
}

function Expiry({ at }: { at: string }) {
  const days = (Date.parse(at) - Date.now()) / DAY_MS
  if (days < 2) return <Time value={at} />
  return <time dateTime={at}>in {plural(Math.round(days), 'day')}</time>
}

export function TrashRow({ item, onRestore, onErase }: Props) {
  const { collection, path, deletedAt, deletedBy, expiresAt } = item
  const [isRestoring, setRestoring] = useState(false)
  const singular = useCollections().find(({ name }) => name === collection)?.singular
  const UploadIcon = typeOfName(path) === 'image' ? Image : Paperclip
  const Icon = collection === null ? UploadIcon : iconOfCollection(collection)
  const title = titleOf(item)

  function restore(): void {
    setRestoring(true)
    void onRestore().finally(() => setRestoring(false))
  }
  return (
    <tr>
      <td className="table-main">
        <div className="trash-item">
          <span className="trash-icon wide-only">
            <Icon />
          </span>
          <div>
            <p className="trash-title one-line" dir="auto">
              {title}
            </p>
            <p className="muted small one-line trash-roomy" title={path}>
              {singular ?? collection ?? 'Upload'} · {path}
            </p>
            <p className="muted small trash-tight">
              {singular ?? collection ?? 'Upload'}, deleted <Time value={deletedAt} />{' '}
              {byWhom(deletedBy)}. Expires <Expiry at={expiresAt} />.
            </p>
          </div>
        </div>
      </td>
      <td className="trash-roomy">
        <Time value={deletedAt} />
        <p className="muted small one-line trash-actor">{byWhom(deletedBy)}</p>
      </td>
      <td className="trash-roomy muted">
        <Expiry at={expiresAt} />
      </td>
      <td>
        <div className="trash-actions">
          <Button
            icon={ArchiveRestore}
            aria-label={`Restore ${title}`}
            isBusy={isRestoring}
            onClick={restore}
          >
            Restore
          </Button>
          {onErase && (
            <IconButton label={`Delete ${title} for good`} icon={Trash2} onClick={onErase} />
          )}
        </div>
      </td>
    </tr>
  )
}
