import './details.css'
import { ChevronLeft, ChevronRight, ExternalLink, FileX, Trash2 } from 'lucide-react'
import { useState } from 'react'
import type { MediaFile } from '../../schemas/media'
import { ApiError, path } from '../api'
import { useGet } from '../api/query-client'
import { useSettings } from '../api/site'
import { Button, IconButton, LinkButton } from '../ui/button'
import { Copyable } from '../ui/copy'
import { Dialog } from '../ui/dialog'
import { Empty, Loaded } from '../ui/states'
import { Time } from '../ui/time'
import { fileSize } from '../ui/words'
import { fileUrl, markdownFor, nameOf } from './files'
import { dimensionsOf } from './grid'
import { extensionOf, Thumbnail } from './thumbnail'
import { type FileWithUses, isInSettings, UseList, WITH_USES } from './uses'
import { WordingForm } from './wording-form'

interface Props {
  id: string
  /** The page of the list behind it. */
  listed: MediaFile[]
  onOpen: (file: MediaFile) => void
  onDelete: (file: MediaFile) => void
  isDeleting: boolean
  onClose: () => void
}

export function FileDialog({ id, listed, onOpen, onDelete, isDeleting, onClose }: Props) {
  const query = useGet<FileWithUses>(path`/media/${id}`, WITH_USES)
  const settings = useSettings()
  const at = listed.findIndex((each) => each.id === id)
  const file = query.data?.data ?? listed[at]

  if (query.error instanceof ApiError && query.error.status === 404) {
    return (
      <Dialog title="File not found" size="small" onClose={onClose}>
        <Empty
          icon={FileX}
          title="This file is not in the library"
          actions={<LinkButton to="/trash">Look in the trash</LinkButton>}
        />
      </Dialog>
    )
  }

  // They go round, since a button that became disabled would drop the focus.
  const stepBy = (step: number) => onOpen(listed.at((at + step) % listed.length) as MediaFile)
  const footer = file && (
    <>
      <Button
        className="media-delete"
        icon={Trash2}
        isBusy={isDeleting}
        onClick={() => onDelete(file)}
      >
        Delete
      </Button>
      <LinkButton href={fileUrl(file)} icon={ExternalLink}>
        Open
      </LinkButton>
      {at >= 0 && listed.length > 1 && (
        <>
          <IconButton
            kind="plain"
            label="Previous file"
            icon={ChevronLeft}
            onClick={() => stepBy(-1)}
          />
          <IconButton
            kind="plain"
            label="Next file"
            icon={ChevronRight}
            onClick={() => stepBy(1)}
          />
        </>
      )}
    </>
  )
  const references = query.data?.references
  const isSetting = file !== undefined && isInSettings(file, settings)
  return (
    <Dialog
      title={file ? nameOf(file) : 'File'}
      size="large"
      className="media-dialog"
      onClose={onClose}
      footer={footer}
    >
      {file ? (
        <div className="media-details" key={file.id}>
          <figure>
            <Preview file={file} />
            <figcaption className="muted small">
              {[extensionOf(file.url).toUpperCase(), dimensionsOf(file), fileSize(file.size)]
                .filter(Boolean)
                .join(' · ')}
              {' · added '}
              <Time value={file.createdAt} />
            </figcaption>
          </figure>
          <div className="media-details-side">
            <WordingForm file={file} useCount={references?.length ?? 0} />
            <div className="field">
              <h3 className="field-label">URL and Markdown</h3>
              <Copyable name="URL" text={new URL(fileUrl(file), location.href).href} />
              <Copyable name="Markdown" text={markdownFor(file)} />
            </div>
            <div>
              <h3 className="field-label">Used in</h3>
              <Loaded query={query} lines={1}>
                {({ references }) =>
                  references.length > 0 || isSetting ? (
                    <UseList references={references} isSetting={isSetting} />
                  ) : (
                    <p className="muted">No document uses this file.</p>
                  )
                }
              </Loaded>
            </div>
          </div>
        </div>
      ) : (
        <Loaded query={query}>{() => null}</Loaded>
      )}
    </Dialog>
  )
}

function Preview({ file }: { file: MediaFile }) {
  const [isPlayable, setPlayable] = useState(true)
  const Player = /\.(mp4|webm)$/i.test(file.url) ? 'video' : 'audio'
  if (isPlayable && /\.(mp4|webm|mp3|m4a|ogg|wav)$/i.test(file.url)) {
    return (
      <div className="thumbnail">
        <Player
          controls
          preload="metadata"
          src={fileUrl(file)}
          onError={() => setPlayable(false)}
        />
      </div>
    )
  }
  return <Thumbnail url={file.url} width={1200} />
}
