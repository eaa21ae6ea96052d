import './media-field.css'
import { FilePlus, Globe, ImagePlus, RefreshCw, X } from 'lucide-react'
import { lazy, type ReactNode, Suspense, useId, useRef, useState } from 'react'
import type { Json, JsonObject } from '../../schemas/json'
import type { MediaFile, MediaType } from '../../schemas/media'
import { ApiError, type Data, path } from '../api'
import { useGet } from '../api/query-client'
import { Button, IconButton } from '../ui/button'
import { FieldNote, TextField } from '../ui/fields'
import { useFileDrop } from './drop'
import { asObject, fieldValueOf, textAt } from './field-value'
import { isOutside, libraryUrlOf, typeOfName } from './files'
import { Thumbnail } from './thumbnail'
import { isActive, useOwnQueue } from './upload-queue'
import { Progress } from './uploads'

const MediaPicker = lazy(async () => ({ default: (await import('./picker')).MediaPicker }))

interface Props {
  label: string
  hint?: ReactNode
  error?: string
  value: Json | undefined
  onChange: (value: JsonObject | null) => void
  /** `image` unless given. */
  type?: MediaType | 'any'
}

const NOUNS = { image: 'an image', document: 'a document', any: 'a file' }

export function MediaField({ label, hint, error, value, onChange, type = 'image' }: Props) {
  const only = type === 'any' ? undefined : type
  const [id, area] = [useId(), useRef<HTMLFieldSetElement>(null)]
  const [isPicking, setPicking] = useState(false)
  const [brokenUrl, setBrokenUrl] = useState<string>()
  const chooser = useRef<HTMLButtonElement>(null)
  const { held, isLost } = useHeld(value)

  const queue = useOwnQueue(only, take)
  const upload = queue.useUploads().at(-1)
  const isOver = useFileDrop((files) => {
    queue.cancelAll()
    queue.add(files.slice(0, 1))
  }, area)

  function take(file: MediaFile): void {
    queue.dismiss()
    onChange(fieldValueOf(file, held))
  }

  const written = textAt(held, 'url')
  const url = isOutside(written) ? written : written && libraryUrlOf(written)
  const isMissing = isLost || url === brokenUrl
  const problem = upload?.cause ?? error
  const name = isOutside(url) ? url : (url.split('/').at(-1) ?? '') || textAt(held, 'id')
  const isImage = url !== '' && (isOutside(url) ? type === 'image' : typeOfName(url) === 'image')
  const Icon = type === 'image' ? ImagePlus : FilePlus

  return (
    <fieldset ref={area} className="media-field" data-over={isOver || undefined}>
      <legend className="field-label">{label}</legend>
      <div className="media-field-box" data-empty={!held || undefined}>
        {held && isOutside(url) && (
          <p className="media-field-outside field-hint">
            <Globe /> This is on another site, so it is not shown here.
          </p>
        )}
        {held && url && !isOutside(url) && !isMissing && (
          <Thumbnail url={url} width={800} onBroken={() => setBrokenUrl(url)} />
        )}
        <div className="media-field-bar">
          {held && (
            <p className="one-line small" title={name}>
              {name}
            </p>
          )}
          {/* One button in both states, so that it keeps the focus. */}
          <Button
            ref={chooser}
            kind="quiet"
            className="media-field-choose"
            icon={held ? RefreshCw : Icon}
            aria-describedby={id}
            aria-invalid={error ? true : undefined}
            onClick={() => setPicking(true)}
          >
            {held ? 'Replace' : `Choose or drop ${NOUNS[type]}`}
          </Button>
          {held && (
            <IconButton
              label="Remove"
              icon={X}
              onClick={() => {
                onChange(null)
                chooser.current?.focus()
              }}
            />
          )}
        </div>
      </div>
      {upload && isActive(upload) && (
        <div className="media-field-sending">
          <Progress label={`Uploading ${upload.file.name}`} fraction={upload.fraction} />
          <IconButton label="Cancel the upload" icon={X} onClick={() => queue.cancelAll()} />
        </div>
      )}
      {held && isMissing && <FieldNote error="This file is not in the media library." />}
      {held && isImage && (
        <TextField
          label="Alt text"
          isLabelHidden
          placeholder="Alt text: what the image shows"
          value={textAt(held, 'alt')}
          onChange={(alt) => onChange({ ...held, alt })}
        />
      )}
      <FieldNote id={id} hint={hint} error={problem} />
      <Suspense>
        {isPicking && (
          <MediaPicker
            type={only}
            onPick={([file]) => file && take(file)}
            onClose={() => setPicking(false)}
          />
        )}
      </Suspense>
    </fieldset>
  )
}

/** The value, with the `url` of its file filled in if it has only an id. */
function useHeld(value: Json | undefined): { held?: JsonObject; isLost: boolean } {
  const written = asObject(value)
  const id = textAt(written, 'id')
  const enabled = id !== '' && textAt(written, 'url') === ''
  const { data, error } = useGet<Data<MediaFile>>(path`/media/${id}`, {}, { enabled })
  if (!enabled) return { held: textAt(written, 'url') ? written : undefined, isLost: false }
  return {
    held: data ? { ...written, url: textAt(fieldValueOf(data.data), 'url') } : written,
    isLost: error instanceof ApiError && error.status === 404,
  }
}
