import './uploads.css'
import {
  Ban,
  CircleAlert,
  CircleCheck,
  Clock,
  LoaderCircle,
  RotateCw,
  Upload as UploadIcon,
  X,
} from 'lucide-react'
import { memo, useEffect, useRef } from 'react'
import { Button, IconButton } from '../ui/button'
import { fileSize, plural } from '../ui/words'
import { isActive, type Upload, type UploadQueue } from './upload-queue'

interface ButtonProps {
  onFiles: (files: File[]) => void
  label?: string
  accept?: string
  isMultiple?: boolean
  kind?: 'primary' | 'plain' | 'quiet'
}

export function UploadButton(props: ButtonProps) {
  const { onFiles, label = 'Upload', accept, isMultiple = true, kind } = props
  const input = useRef<HTMLInputElement>(null)
  return (
    <>
      <Button kind={kind} icon={UploadIcon} onClick={() => input.current?.click()}>
        {label}
      </Button>
      <input
        ref={input}
        type="file"
        hidden
        multiple={isMultiple}
        accept={accept}
        onChange={({ target }) => {
          const files = [...(target.files ?? [])]
          // So that choosing the same file again counts as a change.
          target.value = ''
          if (files.length > 0) onFiles(files)
        }}
      />
    </>
  )
}

function summaryOf(uploads: Upload[]): string {
  const count = (state: Upload['state']) => uploads.filter((each) => each.state === state).length
  const left = uploads.filter(isActive).length
  const parts = [
    count('done') > 0 && `${plural(count('done'), 'file')} uploaded`,
    count('failed') > 0 && `${count('failed')} failed`,
    count('cancelled') > 0 && `${count('cancelled')} cancelled`,
  ]
  return left > 0 ? `Uploading, ${plural(left, 'file')} left` : parts.filter(Boolean).join(', ')
}

/** What needs attention comes first, so that it is in view however long the list is. */
const RANKS = { failed: 0, sending: 1, waiting: 2, cancelled: 3, done: 4 }

const SUCCESS_SHOWN_MS = 6000

export function UploadPanel({ queue, isFloating }: { queue: UploadQueue; isFloating?: boolean }) {
  const uploads = queue.useUploads()
  const panel = useRef<HTMLElement>(null)
  const wentWell = uploads.length > 0 && uploads.every(({ state }) => state === 'done')
  useEffect(() => {
    if (!wentWell) return
    const timer = setInterval(() => {
      if (!panel.current?.matches(':hover, :focus-within')) queue.dismiss()
    }, SUCCESS_SHOWN_MS)
    return () => clearInterval(timer)
  }, [wentWell, queue])
  if (uploads.length === 0) return null
  const isAtWork = uploads.some(isActive)
  return (
    <section ref={panel} className="uploads" aria-label="Uploads" data-floating={isFloating}>
      <div className="uploads-head">
        <p role="status">{summaryOf(uploads)}</p>
        <Button kind="quiet" onClick={() => (isAtWork ? queue.cancelAll() : queue.dismiss())}>
          {isAtWork ? 'Cancel all' : 'Dismiss'}
        </Button>
      </div>
      <ul className="plain-list" tabIndex={0} aria-label="Files">
        {uploads
          .toSorted((one, other) => RANKS[one.state] - RANKS[other.state])
          .map((upload) => (
            <UploadRow key={upload.key} upload={upload} queue={queue} />
          ))}
      </ul>
    </section>
  )
}

const LOOKS = {
  waiting: { icon: Clock, word: 'Waiting' },
  sending: { icon: LoaderCircle, word: 'Sending' },
  done: { icon: CircleCheck, word: 'Uploaded' },
  failed: { icon: CircleAlert, word: 'Failed' },
  cancelled: { icon: Ban, word: 'Cancelled' },
}

const UploadRow = memo(function UploadRow(props: { upload: Upload; queue: UploadQueue }) {
  const { upload, queue } = props
  const { key, file, state, fraction, cause } = upload
  const { icon: Icon, word } = LOOKS[state]
  const action = isActive(upload)
    ? { label: `Cancel ${file.name}`, icon: X, onClick: () => queue.cancel(key) }
    : { label: `Retry ${file.name}`, icon: RotateCw, onClick: () => queue.retry(key) }
  return (
    <li className="uploads-row" data-state={state}>
      <Icon className={state === 'sending' ? 'spinning' : undefined} />
      <div>
        <p className="one-line">{file.name}</p>
        {state === 'sending' ? (
          <Progress label={`Uploading ${file.name}`} fraction={fraction} />
        ) : (
          <p className="field-hint">
            {cause ? <Cause text={cause} /> : `${word} · ${fileSize(file.size)}`}
          </p>
        )}
      </div>
      {state !== 'done' && <IconButton {...action} />}
    </li>
  )
})

/** The first sentence says what is wrong. The rest can be long, and is kept quiet. */
function Cause({ text }: { text: string }) {
  const [first, ...rest] = text.split(/(?<=\.) /)
  return (
    <>
      <span className="field-error">{first}</span> {rest.join(' ')}
    </>
  )
}

export function Progress({ label, fraction }: { label: string; fraction: number }) {
  return <progress className="uploads-progress" aria-label={label} value={fraction} />
}
