import './dashboard.css'
import { Plus, TriangleAlert } from 'lucide-react'
import { useRef } from 'react'
import { Link } from 'wouter'
import type { DocumentSummary, Overview } from '../../schemas/document'
import type { Data } from '../api'
import { useGet } from '../api/query-client'
import { useCollections } from '../api/site'
import { listScreen, newDocumentScreen } from '../documents/documents'
import { newLabel } from '../documents/nouns'
import { iconOfCollection } from '../shell/destinations'
import { Button, LinkButton } from '../ui/button'
import { Card, Page } from '../ui/page'
import { Failed, Loaded } from '../ui/states'
import { plural } from '../ui/words'
import { DocumentLinks, PendingCard, StateCard } from './documents'
import { ProblemsCard, useProblems } from './problems'
import { Welcome } from './welcome'

export default function Dashboard() {
  const recent = useGet<Overview>('/documents', { limit: 8 })
  const drafts = useGet<Overview>('/documents', { state: 'draft', limit: 5 })
  const scheduled = useGet<Overview>('/documents', { state: 'scheduled', limit: 5 })
  const pending = useGet<Data<DocumentSummary[]>>('/pending')
  const queries = [recent, drafts, scheduled, pending]
  const isEmpty = recent.data?.meta.total === 0

  // A check keeps the server busy, so the rest asks first.
  const report = useProblems(queries.every(({ isPending }) => !isPending))
  const problemCount = report.data?.problems.length ?? 0
  const problemsPlace = useRef<HTMLDivElement>(null)

  function showProblems(): void {
    problemsPlace.current?.focus()
    problemsPlace.current?.scrollIntoView()
  }

  const actions = (
    <>
      {problemCount > 0 && (
        <Button
          kind="quiet"
          icon={TriangleAlert}
          className="dashboard-alarm"
          onClick={showProblems}
        >
          {plural(problemCount, 'problem')}
        </Button>
      )}
      <LinkButton kind="primary" icon={Plus} to={newDocumentScreen('posts')}>
        Write a post
      </LinkButton>
    </>
  )
  if (recent.isLoadingError) {
    const retry = () => void Promise.all(queries.map(({ refetch }) => refetch()))
    return (
      <Page title="Dashboard">
        <Failed error={recent.error} onRetry={retry} />
      </Page>
    )
  }
  return (
    <Page title="Dashboard" actions={actions}>
      {recent.data && <Welcome isSiteEmpty={isEmpty} />}
      <Collections totals={recent.data?.meta.totals} />
      {!isEmpty && (
        <div className="dashboard-columns">
          <div className="stack">
            <PendingCard query={pending} />
            <Card title="Recent edits">
              <Loaded query={recent} lines={8}>
                {({ data }) => <DocumentLinks documents={data} showsState />}
              </Loaded>
            </Card>
          </div>
          <div className="stack">
            <StateCard state="draft" query={drafts} />
            <StateCard state="scheduled" query={scheduled} />
          </div>
        </div>
      )}
      <div ref={problemsPlace} tabIndex={-1} className="dashboard-report">
        <ProblemsCard report={report} />
      </div>
    </Page>
  )
}

function Collections({ totals }: { totals?: Record<string, number> }) {
  const counts = totals && new Map(Object.entries(totals))
  return (
    <ul className="dashboard-tiles plain-list" aria-label="Collections">
      {useCollections().map((collection) => {
        const { name, label, singular } = collection
        const count = counts && (counts.get(name) ?? 0)
        const Icon = iconOfCollection(name)
        return (
          <li key={name}>
            <Link to={listScreen(name)} className="dashboard-tile">
              <Icon className="wide-only" />
              <strong>{count?.toLocaleString('en')}</strong>{' '}
              <span className="one-line">{count === 1 ? singular : label}</span>
            </Link>
            <Link
              to={newDocumentScreen(name)}
              className="button button-quiet button-icon"
              aria-label={newLabel(collection)}
              title={newLabel(collection)}
            >
              <Plus />
            </Link>
          </li>
        )
      })}
    </ul>
  )
}
