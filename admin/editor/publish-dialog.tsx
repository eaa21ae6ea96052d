import './publish-dialog.css'
import { useMutation } from '@tanstack/react-query'
import { useId, useState } from 'react'
import { useTimezone } from '../api/site'
import { nounOf } from '../documents/nouns'
import { DateTimeField } from '../fields/date-time-field'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { Form } from '../ui/form'
import { formatTime } from '../ui/time'
import { readable } from '../ui/words'
import { announcePublished } from './announcements'
import { publish } from './saving/deeds'
import type { Edit } from './saving/edit'
import type { Saver } from './saving/saver'
import { isSameAt, textAt } from './saving/snapshot'

const HOUR_MS = 3_600_000

/** The publish date on the screen. The server's reading counts, since a file's may name no zone. */
function plannedTime({ state: { edited, remote } }: Edit): number | undefined {
  const isStored = remote && isSameAt('publishDate', edited, remote.stored)
  const time = Date.parse(
    isStored ? (remote.summary.publishDate ?? '') : textAt(edited, 'publishDate'),
  )
  return Number.isNaN(time) ? undefined : time
}

export function PublishDialog(props: {
  saver: Saver
  onProblems: () => void
  onClose: () => void
}) {
  const { saver, onProblems, onClose } = props
  const { edit } = saver
  const [formId, zone] = [useId(), useTimezone()]
  const [planned] = useState(() => plannedTime(edit))
  const [isLater, setLater] = useState(planned !== undefined && planned > Date.now())
  const [past] = useState(isLater ? undefined : planned)
  const [date, setDate] = useState<string | undefined>(() => {
    const tomorrow = (Math.ceil(Date.now() / HOUR_MS) + 24) * HOUR_MS
    return new Date(isLater && planned ? planned : tomorrow).toISOString()
  })
  const [dateError, setDateError] = useState<string>()

  const publishing = useMutation({
    mutationFn: () => publish(saver, isLater ? date : past === undefined ? 'now' : 'as-dated'),
    onSuccess(isDone) {
      onClose()
      if (isDone) announcePublished(edit, 'document')
      else onProblems()
    },
  })
  function submit(): void {
    const isAhead = Date.parse(date ?? '') > Date.now()
    if (isLater && !isAhead) setDateError('Choose a time that is still to come.')
    else if (!publishing.isPending) publishing.mutate()
  }

  const choice = (later: boolean, label: string, hint: string) => (
    <label className="publish-choice">
      <input
        type="radio"
        name={formId}
        checked={isLater === later}
        onChange={() => setLater(later)}
      />
      <strong>{label}</strong>
      <span className="muted small">{hint}</span>
    </label>
  )
  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button kind="primary" type="submit" form={formId} isBusy={publishing.isPending} autoFocus>
        {isLater ? 'Schedule' : 'Publish now'}
      </Button>
    </>
  )
  const url = edit.state.remote?.summary.url
  const dated = past === undefined ? '' : `, dated ${formatTime(past, zone)}`
  return (
    <Dialog
      title={`Publish this ${nounOf(edit.collection)}`}
      size="small"
      onClose={onClose}
      footer={footer}
    >
      <Form id={formId} onSubmit={submit} error={publishing.error}>
        <div className="publish-subject">
          <p>{textAt(edit.state.edited, 'title')}</p>
          {url && <p className="muted small">{readable(url)}</p>}
        </div>
        <div className="publish-choices" role="radiogroup" aria-label="When">
          {choice(false, 'Now', `Anyone can read it at once${dated}.`)}
          {choice(true, 'Later', 'It goes live by itself at the time you set.')}
        </div>
        {isLater && (
          <DateTimeField
            label="Goes live"
            value={date}
            error={dateError}
            onChange={(value) => {
              setDate(value ?? undefined)
              setDateError(undefined)
            }}
          />
        )}
      </Form>
    </Dialog>
  )
}
