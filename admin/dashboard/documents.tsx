import type { UseQueryResult } from '@tanstack/react-query'
import { useState } from 'react'
import { Link } from 'wouter'
import type { DocumentSummary, Overview } from '../../schemas/document'
import type { Data } from '../api'
import { useCollections } from '../api/site'
import { editorScreen, listScreen } from '../documents/documents'
import { inSentence, titleOf } from '../documents/nouns'
import { StateBadge } from '../documents/state-badge'
import { Button } from '../ui/button'
import { Badge } from '../ui/notice'
import { Card } from '../ui/page'
import { Loaded } from '../ui/states'
import { Time } from '../ui/time'
import { plural } from '../ui/words'

/** A time further ahead is not that of an edit, but taken from a date to publish. */
const CLOCK_DRIFT_MS = 600_000

interface LinksProps {
  documents: DocumentSummary[]
  showsState?: boolean
  /** Which time to tell. */
  time?: 'edited' | 'due' | 'none'
}

export function DocumentLinks({ documents, showsState, time = 'edited' }: LinksProps) {
  const collections = useCollections()
  return (
    <ul className="dashboard-documents plain-list">
      {documents.map((document) => {
        const { id, state, publishDate } = document
        const edited = document.updatedAt ?? document.createdAt ?? ''
        return (
          <li key={id}>
            <div>
              <Link to={editorScreen(document)} className="one-line" dir="auto">
                {titleOf(document)}
              </Link>
              <p className="muted small one-line">
                {collections.find(({ name }) => name === document.collection)?.singular}
                {time === 'due' && publishDate && (
                  <>
                    {' · '}
                    <Time value={publishDate} isExact />
                  </>
                )}
                {time === 'edited' && Date.parse(edited) < Date.now() + CLOCK_DRIFT_MS && (
                  <>
                    {' · '}
                    <Time value={edited} />
                  </>
                )}
              </p>
            </div>
            {showsState && <StateBadge state={state} />}
          </li>
        )
      })}
    </ul>
  )
}

const CARDS = {
  draft: { title: 'Drafts', time: 'edited', none: 'No drafts. What you start waits here.' },
  scheduled: {
    title: 'Scheduled',
    time: 'due',
    none: 'Nothing is scheduled. Publish with a date in the future, and it appears by itself.',
  },
} as const

const countOf = (total = 0) => total > 0 && <Badge>{total.toLocaleString('en')}</Badge>

export function StateCard(props: { state: keyof typeof CARDS; query: UseQueryResult<Overview> }) {
  const { state, query } = props
  const { title, time, none } = CARDS[state]
  const collections = useCollections()

  function linksToAll({ totals }: Overview['meta']) {
    return collections
      .filter(({ name }) => Object.hasOwn(totals, name))
      .map(({ name, singular, label }) => (
        <Link key={name} to={`${listScreen(name)}?state=${state}`}>
          {plural(totals[name] ?? 0, inSentence(singular), inSentence(label))}
        </Link>
      ))
  }
  return (
    <Card title={title} actions={countOf(query.data?.meta.total)}>
      <Loaded query={query} lines={2}>
        {({ data, meta }) => (
          <>
            {data.length === 0 && <p className="muted">{none}</p>}
            {data.length > 0 && <DocumentLinks documents={data} time={time} />}
            {meta.total > data.length && (
              <p className="row muted small">See all: {linksToAll(meta)}</p>
            )}
          </>
        )}
      </Loaded>
    </Card>
  )
}

const PENDING_STEP = 5

/** Left out while no edit waits. */
export function PendingCard({ query }: { query: UseQueryResult<Data<DocumentSummary[]>> }) {
  const [shown, setShown] = useState(PENDING_STEP)
  if (!query.data?.data.length && !query.isLoadingError) return null
  return (
    <Card
      title="Pending edits"
      description="Saved, and waiting to be published."
      actions={countOf(query.data?.data.length)}
    >
      <Loaded query={query}>
        {({ data }) => (
          <>
            <DocumentLinks documents={data.slice(0, shown)} time="none" />
            {data.length > shown && <Button onClick={() => setShown(shown * 4)}>Show more</Button>}
          </>
        )}
      </Loaded>
    </Card>
  )
}
