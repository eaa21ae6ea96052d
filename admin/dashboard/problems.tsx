import { useQuery } from '@tanstack/react-query'
import { CircleCheck, LoaderCircle, RotateCw } from 'lucide-react'
import { useMemo, useState } from 'react'
import { Link } from 'wouter'
import type { Overview } from '../../schemas/document'
import type { Problem } from '../../schemas/problem'
import { api } from '../api'
import { useGet } from '../api/query-client'
import { editorScreen } from '../documents/documents'
import { Button } from '../ui/button'
import { describeError } from '../ui/form'
import { Badge, Notice } from '../ui/notice'
import { Card } from '../ui/page'
import { Pager } from '../ui/pager'
import { Time } from '../ui/time'
import { plural } from '../ui/words'

const PAGE_SIZE = 6
const KEPT_MS = 10 * 60_000

export function useProblems(mayStart: boolean) {
  return useQuery({
    queryKey: ['problems'],
    // Never aborted: the server would finish anyway, and the next visit can use the answer.
    queryFn: () => api.get<{ problems: Problem[] }>('/problems', { seconds: 600 }),
    enabled: mayStart,
    staleTime: KEPT_MS,
    gcTime: KEPT_MS,
    refetchOnWindowFocus: false,
    refetchOnReconnect: false,
  })
}

export function ProblemsCard({ report }: { report: ReturnType<typeof useProblems> }) {
  const again = !report.isPending && (
    <Button
      kind="quiet"
      icon={RotateCw}
      isBusy={report.isFetching}
      onClick={() => void report.refetch()}
    >
      Check again
    </Button>
  )
  return (
    <Card
      title="Problems"
      description={
        <>
          What <code>aerie check</code> finds in the site’s files.
          {report.data && (
            <>
              {' '}
              Checked <Time value={report.dataUpdatedAt} />.
            </>
          )}
        </>
      }
      actions={again}
    >
      {report.isPending && (
        <p className="dashboard-verdict muted" role="status" aria-busy>
          <LoaderCircle className="spinning" /> Checking. A large site can take a while.
        </p>
      )}
      {report.error && (
        <Notice tone="danger">The check did not finish. {describeError(report.error)}</Notice>
      )}
      {report.data && <Report problems={report.data.problems} />}
    </Card>
  )
}

function Report({ problems }: { problems: Problem[] }) {
  const [page, setPage] = useState(1)
  const { errors, ordered } = useMemo(() => {
    const worst = problems.filter(({ level }) => level === 'error')
    const others = problems.filter(({ level }) => level !== 'error')
    return { errors: worst.length, ordered: [...worst, ...others] }
  }, [problems])
  if (problems.length === 0) {
    return (
      <p className="dashboard-verdict" data-tone="success" role="status">
        <CircleCheck /> No problems found.
      </p>
    )
  }

  const warnings = problems.length - errors
  const counts = [errors && plural(errors, 'error'), warnings && plural(warnings, 'warning')]
  const start = (page - 1) * PAGE_SIZE
  return (
    <>
      <p role="status">{counts.filter(Boolean).join(' and ')}</p>
      <ul className="dashboard-problems plain-list">
        {ordered.slice(start, start + PAGE_SIZE).map((problem, index) => (
          <ProblemRow key={start + index} {...problem} />
        ))}
      </ul>
      <Pager page={page} pageSize={PAGE_SIZE} total={problems.length} onChange={setPage} />
    </>
  )
}

function ProblemRow({ file, line, level, message }: Problem) {
  // A file that cannot be read, or that is no document, has no editor.
  const document = useGet<Overview>('/documents', { file }, { staleTime: KEPT_MS }).data?.data[0]
  const place = <code>{line === undefined ? file : `${file}:${line}`}</code>
  return (
    <li>
      {level === 'error' ? (
        <Badge tone="danger">Error</Badge>
      ) : (
        <Badge tone="warning">Warning</Badge>
      )}
      <div>
        <p>{message}</p>
        <p className="muted small">
          {document ? <Link to={editorScreen(document)}>{place}</Link> : place}
        </p>
      </div>
    </li>
  )
}
