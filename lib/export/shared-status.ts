import type { BuildStatus } from '../../schemas/static.js'
import { readFact, writeFact } from '../state/facts.js'
import type { State } from '../state/tables.js'

export type BuildReport = Omit<BuildStatus, 'success' | 'settings'>

/** How often a node that builds says so. */
export const REPORT_EVERY_MS = 1000
const LONGEST_SILENCE_MS = 30_000

/** Tells the other nodes of a cluster how a build stands. */
export function shareBuildReport(state: State, report: BuildReport): Promise<void> {
  return writeFact(state, 'build-report', JSON.stringify({ report, at: Date.now() }))
}

export async function readBuildReport(state: State): Promise<BuildReport | undefined> {
  const stored = await readFact(state, 'build-report')
  if (stored === undefined) return undefined
  const { report, at } = JSON.parse(stored) as { report: BuildReport; at: number }
  if (report.status !== 'generating' || Date.now() - at < LONGEST_SILENCE_MS) return report
  const message = 'The node that ran the build has stopped.'
  return { status: 'failed', message, lastGenerated: report.lastGenerated }
}
