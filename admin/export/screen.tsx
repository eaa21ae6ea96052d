import './export.css'
import { useQuery } from '@tanstack/react-query'
import type { BuildStatus } from '../../schemas/static'
import { api } from '../api'
import { describeError } from '../ui/form'
import { Notice } from '../ui/notice'
import { Page } from '../ui/page'
import { Loaded } from '../ui/states'
import { Deploying } from './deploying'
import { ExportForm } from './export-form'
import { Outcome } from './outcome'

const POLL_MS = { generating: 400, ready: 5000, failed: 5000 }

export default function Screen() {
  const status = useQuery({
    queryKey: ['static', 'status'],
    queryFn: ({ signal }) => api.get<BuildStatus>('/static/status', { signal }),
    // Someone else, or a CI job, may start one.
    refetchInterval: ({ state }) => state.data !== undefined && POLL_MS[state.data.status],
  })
  return (
    <Page
      title="Static export"
      description="Write the public site into a folder of plain files, for any static host."
      isNarrow
    >
      <Loaded query={status}>
        {(build) => (
          <>
            {status.error && <Notice tone="warning">{describeError(status.error)}</Notice>}
            <Outcome build={build} />
            <ExportForm defaults={build.settings} isRunning={build.status === 'generating'} />
            {build.lastGenerated && <Deploying build={build} />}
          </>
        )}
      </Loaded>
    </Page>
  )
}
