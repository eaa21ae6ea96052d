import './date-time-field.css'
import { X } from 'lucide-react'
import { type KeyboardEvent, useId, useRef, useState } from 'react'
import type { DateMeaning } from '../../schemas/form-help'
import type { Data } from '../api'
import { useGet } from '../api/query-client'
import { useTimezone } from '../api/site'
import { IconButton } from '../ui/button'
import { FieldNote, type Labelled } from '../ui/fields'
import { useDraft } from './draft'
import { momentAt, offsetOf, readIso, toIso, twinOf, type WallTime, wallTimeOf } from './wall-time'

interface Props extends Labelled {
  value: string | undefined
  onChange: (value: string | null) => void
  /** Without a time, gives `2025-05-27` in place of the moment at which that day starts. */
  takesDayAlone?: boolean
}

const BLANK: WallTime = { day: '', clock: '' }
const LONGEST_DATE = 200

/** What a date in a file means. The server knows the notations other than ISO 8601. */
function useReading(text: string, zone: string) {
  const iso = readIso(text, zone)
  const isForeign = text !== '' && !iso
  const query = { text: isForeign ? text.slice(0, LONGEST_DATE) : '' }
  const { data } = useGet<Data<DateMeaning>>('/dates', query, { enabled: isForeign })
  const { moment, isDayAlone } = iso ?? readIso(data?.data.time ?? '', zone) ?? {}
  const exact = moment ? wallTimeOf(moment) : BLANK
  const hasNoClock = isDayAlone || (isForeign && exact.clock === '00:00')
  const wall = hasNoClock ? { ...exact, clock: '' } : exact
  return { moment, wall, isForeign, problem: data?.data.problem }
}

/** Shows and takes the time in the site's zone, wherever the browser is. */
export function DateTimeField(props: Props) {
  const { label, isLabelHidden, hint, error, value = '', onChange, takesDayAlone } = props
  const [zone, id] = [useTimezone(), useId()]
  const [dayInput, clockInput] = [useRef<HTMLInputElement>(null), useRef<HTMLInputElement>(null)]
  const { moment, wall, isForeign, problem } = useReading(value.trim(), zone)
  const draft = useDraft<WallTime>(value || null)
  const [isUnfinished, setUnfinished] = useState(false)
  const shown = draft.typed ?? wall

  /** Undefined while it is half typed. An input then has no value, or one in the year 20. */
  function valueOf(typed: WallTime): string | null | undefined {
    if ([dayInput, clockInput].some(({ current }) => current?.validity.badInput)) return undefined
    if (typed.day === '') return typed.clock === '' ? null : undefined
    if (!/^[1-9]\d{3}-/.test(typed.day)) return undefined
    return takesDayAlone && typed.clock === '' ? typed.day : toIso(momentAt(typed, zone))
  }

  function change(typed: WallTime): void {
    const next = valueOf(typed)
    draft.keep(typed, next)
    setUnfinished(false)
    if (next !== undefined && next !== (value || null)) onChange(next)
  }

  function clear(): void {
    // React sees no change in an input that is half typed, since its value is empty already.
    for (const { current } of [dayInput, clockInput]) if (current) current.value = ''
    change(BLANK)
    dayInput.current?.focus()
  }

  const twin = moment && shown.clock !== '' && twinOf(moment)
  const isSkipped =
    moment && shown.clock !== '' && shown.day === wall.day && shown.clock !== wall.clock
  const fault = isUnfinished
    ? `This date is not complete, so it stays ${moment ? `${wall.day} ${wall.clock}`.trim() : 'as it was'}.`
    : (error ?? problem ?? undefined)
  const notes = (
    <>
      {isForeign && `The file says “${value}”. `}
      {isSkipped && `The clocks skip ${shown.clock} that day, so this is ${wall.clock}. `}
      {hint} {`Times are in ${zone.replaceAll('_', ' ')}.`}
    </>
  )
  const shared = {
    className: 'input',
    'aria-describedby': `${id}-note`,
    'aria-invalid': fault ? true : undefined,
    // Emptying the last part of an input fires no change.
    onKeyUp: ({ key }: KeyboardEvent) => {
      if (draft.typed && (key === 'Backspace' || key === 'Delete')) change(draft.typed)
    },
  }
  return (
    <div className="field">
      <label htmlFor={id} className={isLabelHidden ? 'visually-hidden' : 'field-label'}>
        {label}
      </label>
      <div
        className="date-time"
        onBlur={({ currentTarget, relatedTarget }) =>
          setUnfinished(!currentTarget.contains(relatedTarget) && valueOf(shown) === undefined)
        }
      >
        <input
          {...shared}
          ref={dayInput}
          id={id}
          type="date"
          max="9999-12-31"
          value={shown.day}
          onChange={({ target }) => change({ ...shown, day: target.value })}
        />
        <input
          {...shared}
          ref={clockInput}
          type="time"
          aria-label={`Time of ${label}`}
          value={shown.clock}
          onChange={({ target }) => change({ ...shown, clock: target.value })}
        />
        {(value !== '' || isUnfinished) && (
          <IconButton label={`Clear ${label}`} icon={X} onClick={clear} />
        )}
      </div>
      <FieldNote id={`${id}-note`} hint={notes} error={fault} />
      {twin && (
        <p className="field-hint">
          The clocks show {wall.clock} twice that day. This is the{' '}
          {twin.offset < moment.offset ? 'first' : 'second'} time (UTC{offsetOf(moment)}).{' '}
          <button type="button" className="date-time-twin" onClick={() => onChange(toIso(twin))}>
            Use the {twin.offset < moment.offset ? 'second' : 'first'}
          </button>
        </p>
      )}
    </div>
  )
}
