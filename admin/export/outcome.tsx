import { Archive, CircleAlert, CircleCheck, LoaderCircle } from 'lucide-react'
import type { ReactNode } from 'react'
import { ProgressBar } from 'react-aria-components'
import type { BuildStatus, BuildSummary } from '../../schemas/static'
import type { Tone } from '../ui/notice'
import { Time } from '../ui/time'
import { plural } from '../ui/words'

const STEPS: Partial<Record<string, string>> = {
  waiting: 'Getting ready',
  reading: 'Reading the content',
  rendering: 'Rendering pages',
  copying: 'Copying files',
}

const count = (number: number) => number.toLocaleString('en')

/** How the export is getting on, or how the last one ended. */
export function Outcome({ build }: { build: BuildStatus }) {
  const { status, progress, message, lastGenerated, summary } = build
  if (status === 'generating') {
    return (
      <Panel tone="info" icon={<LoaderCircle className="spinning" />} title="Exporting the site">
        {progress && <Progress {...progress} />}
      </Panel>
    )
  }
  const when = lastGenerated && <Time value={lastGenerated} />
  if (status === 'failed') {
    return (
      <Panel tone="danger" icon={<CircleAlert />} title="The export failed">
        <pre className="export-cause">{message}</pre>
        <p className="muted">
          Mend that, and export again. {when && <>The last good export ({when}) is as it was.</>}
        </p>
      </Panel>
    )
  }
  if (!lastGenerated) {
    return (
      <Panel icon={<Archive />} title="Not exported yet">
        <p className="muted">An export holds what visitors can see, and no drafts.</p>
      </Panel>
    )
  }
  return (
    <Panel tone="success" icon={<CircleCheck />} title={<>Exported {when}</>}>
      {summary ? (
        <Summary {...summary} />
      ) : (
        <p className="muted">
          <Time value={lastGenerated} isExact />
        </p>
      )}
    </Panel>
  )
}

function Panel(props: { tone?: Tone; icon: ReactNode; title: ReactNode; children: ReactNode }) {
  const { tone, icon, title, children } = props
  return (
    <div className="export-outcome card" data-tone={tone}>
      <span className="export-icon">{icon}</span>
      <div className="field">
        <h2 aria-live="polite">{title}</h2>
        {children}
      </div>
    </div>
  )
}

function Progress({ step, done, total }: NonNullable<BuildStatus['progress']>) {
  const label = STEPS[step] ?? step
  const amount = total > 0 ? `${count(done)} of ${count(total)}` : done > 0 && count(done)
  return (
    <>
      <ProgressBar
        className="export-bar"
        aria-label={label}
        isIndeterminate={total === 0}
        value={done}
        maxValue={total || 1}
      >
        {({ percentage }) => <i style={total > 0 ? { width: `${percentage ?? 0}%` } : undefined} />}
      </ProgressBar>
      <p className="muted">
        {label}
        {amount && `: ${amount}`}. It goes on if you leave this screen.
      </p>
    </>
  )
}

function Summary(summary: BuildSummary) {
  const { outputDir, files, written, removed, durationMs, warnings, warningCount } = summary
  return (
    <>
      <p className="muted">
        {plural(files, 'file')} in <code>{outputDir}</code>: {count(written)} written,{' '}
        {count(files - written)} unchanged, {count(removed)} removed. It took{' '}
        {(durationMs / 1000).toFixed(1)}&nbsp;s.
      </p>
      {warningCount > 0 && (
        <details className="export-warnings" open={warningCount <= 5}>
          <summary>{plural(warningCount, 'warning')}</summary>
          <ul>
            {warnings.map((warning, index) => (
              <li key={index}>{warning}</li>
            ))}
          </ul>
          {warningCount > warnings.length && <p>The server’s log has the rest.</p>}
        </details>
      )}
    </>
  )
}
