import './screen.css'
import { Braces, Plus, SearchX } from 'lucide-react'
import { useState } from 'react'
import type { CollectionSummary } from '../../schemas/collection'
import type { Listed } from '../api'
import { useGet } from '../api/query-client'
import { collectionRoute, type ListedDocument, newDocumentScreen } from '../documents/documents'
import { inSentence, newLabel } from '../documents/nouns'
import { iconOfCollection } from '../shell/destinations'
import { Button, LinkButton } from '../ui/button'
import { describeError } from '../ui/form'
import { Notice } from '../ui/notice'
import { Page } from '../ui/page'
import { Pager } from '../ui/pager'
import { Empty, Loaded, Loading } from '../ui/states'
import { plural } from '../ui/words'
import { RequestDialog } from './request-dialog'
import { Table } from './table'
import { Toolbar } from './toolbar'
import { type Setback, useBulk } from './use-bulk'
import { PAGE_SIZE, useView, type View } from './view'

export default function ListScreen({ collection }: { collection: CollectionSummary }) {
  const { name, label, singular } = collection
  const [view, bulk] = [useView(collection), useBulk(collection)]
  const [isRequestShown, setRequestShown] = useState(false)
  const list = useGet<Listed<ListedDocument>>(collectionRoute(name), view.query, {
    keepsPrevious: true,
  })

  function turnTo(page: number): void {
    view.change({ page })
    scrollTo(0, 0)
  }

  const actions = (
    <>
      <Button icon={Braces} aria-label="API request" onClick={() => setRequestShown(true)}>
        <span>
          API<span className="wide-only"> request</span>
        </span>
      </Button>
      <LinkButton kind="primary" icon={Plus} to={newDocumentScreen(name)}>
        {newLabel(collection)}
      </LinkButton>
    </>
  )
  return (
    <Page title={label} actions={actions}>
      <div className="stack list-body" aria-busy={list.isPlaceholderData}>
        <Toolbar collection={collection} view={view} />
        {bulk.setback && <SetbackNotice {...bulk.setback} onDismiss={bulk.dismiss} />}
        {list.isRefetchError && (
          <Notice
            tone="warning"
            actions={<Button onClick={() => void list.refetch()}>Try again</Button>}
          >
            This list may be out of date. {describeError(list.error)}
          </Notice>
        )}
        <Loaded query={list} lines={8}>
          {({ data, meta: { total } }) => (
            <>
              {data.length > 0 && <Table documents={data} {...{ collection, view, bulk }} />}
              {data.length === 0 && total > 0 && <Loading lines={8} />}
              {total === 0 && <Nothing collection={collection} view={view} />}
              <p
                role="status"
                className={total > 0 && total <= PAGE_SIZE ? 'muted small' : 'visually-hidden'}
              >
                {plural(total, inSentence(singular), inSentence(label))}
              </p>
              {/* The last answer's total says nothing about which pages this view has. */}
              {(!list.isPlaceholderData || view.page <= Math.ceil(total / PAGE_SIZE)) && (
                <Pager page={view.page} pageSize={PAGE_SIZE} total={total} onChange={turnTo} />
              )}
            </>
          )}
        </Loaded>
      </div>
      {isRequestShown && (
        <RequestDialog collection={name} view={view} onClose={() => setRequestShown(false)} />
      )}
    </Page>
  )
}

function SetbackNotice({ summary, lines, onDismiss }: Setback & { onDismiss: () => void }) {
  return (
    <Notice tone="warning" actions={<Button onClick={onDismiss}>Dismiss</Button>}>
      {summary}
      <ul className="list-setback">
        {lines.map(({ title, text }, index) => (
          <li key={index}>
            <strong>{title}</strong>: {text}
          </li>
        ))}
      </ul>
    </Notice>
  )
}

function Nothing({ collection, view }: { collection: CollectionSummary; view: View }) {
  const [many, one] = [inSentence(collection.label), inSentence(collection.singular)]
  if (view.isNarrowed) {
    const all = <Button onClick={view.clear}>Show all {many}</Button>
    const isStateAlone = view.search === '' && !view.hasFilters
    const title = isStateAlone ? `No ${view.state ?? ''} ${many}` : `No ${many} match`
    return (
      <Empty icon={SearchX} title={title} actions={all}>
        {!isStateAlone && 'Try other words, or fewer filters.'}
      </Empty>
    )
  }
  const start = (
    <LinkButton to={newDocumentScreen(collection.name)}>Write the first {one}</LinkButton>
  )
  return (
    <Empty icon={iconOfCollection(collection.name)} title={`No ${many} yet`} actions={start}>
      It starts as a draft, which no visitor sees until you publish it.
    </Empty>
  )
}
