import './audit.css'
import { RotateCw, ScrollText, SearchX, X } from 'lucide-react'
import { DateTime } from 'luxon'
import type { SiteEvent } from '../../schemas/event'
import { refresh } from '../api/query-client'
import { useTimezone } from '../api/site'
import { Button } from '../ui/button'
import { CursorLog } from '../ui/cursor-log'
import { Notice } from '../ui/notice'
import { Page } from '../ui/page'
import { Empty } from '../ui/states'
import { useUrlState } from '../ui/url-state'
import { FILTERS, type Filters } from './addresses'
import { EventList } from './event-list'
import { FilterBar } from './filter-bar'
import { nameIn } from './sentences'

const filtersBy = (read: (name: string) => string) =>
  Object.fromEntries(FILTERS.map((name) => [name, read(name)])) as Filters

/** While a year is typed it passes through such as 0002, which bounds nothing. */
function startOfDay(day: string, zone: string, daysLater = 0): string | undefined {
  const time = DateTime.fromISO(day, { zone }).plus({ days: daysLater })
  return time.year >= 1970 ? (time.toUTC().toISO() ?? undefined) : undefined
}

export default function Screen() {
  const [url, zone] = [useUrlState(), useTimezone()]
  const filters = filtersBy(url.get)
  const { from, to, ...rest } = filters
  const query = { ...rest, since: startOfDay(from, zone), until: startOfDay(to, zone, 1) }
  const isFiltered = Object.values(filters).some(Boolean)

  const actions = (
    <>
      {isFiltered && (
        <Button kind="quiet" icon={X} onClick={() => url.change(filtersBy(() => ''))}>
          Clear filters
        </Button>
      )}
      <Button icon={RotateCw} onClick={() => void refresh('/audit')}>
        Refresh
      </Button>
    </>
  )
  const empty = isFiltered ? (
    <Empty icon={SearchX} title="No events match">
      Try fewer filters, or a longer span of days.
    </Empty>
  ) : (
    <Empty icon={ScrollText} title="Nothing has happened yet">
      Sign-ins and changes will show here.
    </Empty>
  )
  return (
    <Page title="Audit log" description={`Who did what. Times are in ${zone}.`} actions={actions}>
      <FilterBar filters={filters} onChange={url.change} />
      <CursorLog<SiteEvent> route="/audit" query={query} empty={empty}>
        {(events) => (
          <>
            {filters.subject && events[0] && (
              <Notice>Only what happened to “{nameIn(events[0].subject)}”.</Notice>
            )}
            <EventList events={events} />
          </>
        )}
      </CursorLog>
    </Page>
  )
}
