import { ChevronDown } from 'lucide-react'
import { DateTime } from 'luxon'
import { useState } from 'react'
import { Link } from 'wouter'
import type { SiteEvent } from '../../schemas/event'
import { useTimezone } from '../api/site'
import { plainTextOf } from '../fields/values'
import { IconButton } from '../ui/button'
import { Copyable } from '../ui/copy'
import type { Tone } from '../ui/notice'
import { auditScreen } from './addresses'
import { iconOf } from './event-names'
import { sentenceFor } from './sentences'
import { useSubjectLinks } from './subject-links'

const TONES: Partial<Record<string, Tone>> = {
  'document.published': 'success',
  'auth.sign_in_failed': 'warning',
  'auth.locked_out': 'danger',
  'build.failed': 'danger',
}

const timeOf = ({ at }: SiteEvent, zone: string) => DateTime.fromISO(at, { zone, locale: 'en-GB' })

function dayOf(time: DateTime): string {
  const now = DateTime.now().setZone(time.zone)
  if (time.hasSame(now, 'day')) return 'Today'
  if (time.hasSame(now.minus({ days: 1 }), 'day')) return 'Yesterday'
  return time.toFormat('cccc d MMMM yyyy')
}

export function EventList({ events }: { events: SiteEvent[] }) {
  const [zone, linkOf] = [useTimezone(), useSubjectLinks(events)]
  const days = Map.groupBy(events, (event) => dayOf(timeOf(event, zone)))
  return [...days].map(([day, events]) => (
    <div key={day}>
      <h2 className="audit-day">{day}</h2>
      <ol className="plain-list">
        {events.map((event) => (
          <EventLine key={event.number} event={event} link={linkOf(event)} zone={zone} />
        ))}
      </ol>
    </div>
  ))
}

function EventLine({ event, link, zone }: { event: SiteEvent; link?: string; zone: string }) {
  const [isOpen, setOpen] = useState(false)
  const { who, deed, what, rest, note } = sentenceFor(event)
  const [Icon, time] = [iconOf(event.type), timeOf(event, zone)]
  const subject = plainTextOf(event.subject.id)
  return (
    <li className="audit-event">
      <span className="audit-icon" data-tone={TONES[event.type]}>
        <Icon />
      </span>
      <div>
        <p>
          {event.actor.kind === 'token' && event.actor.name && 'The token '}
          <bdi className="audit-name">{who}</bdi> {deed}{' '}
          {what && <bdi className="audit-name">{link ? <Link to={link}>{what}</Link> : what}</bdi>}{' '}
          {rest}
        </p>
        {note && <p className="muted small">{note}</p>}
      </div>
      <time className="muted small" dateTime={event.at} title={time.toFormat('FFF')}>
        {time.toFormat('HH:mm')}
      </time>
      <IconButton
        label={`Details of event ${event.number}`}
        icon={ChevronDown}
        aria-expanded={isOpen}
        onClick={() => setOpen(!isOpen)}
      />
      {isOpen && (
        <div className="audit-details field">
          {subject && (
            <p>
              <Link to={auditScreen({ subject })}>Show all that happened to this</Link>
            </p>
          )}
          <Copyable name="the event" text={JSON.stringify(event, null, 2)} />
        </div>
      )}
    </li>
  )
}
