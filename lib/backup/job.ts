import type { ClusterPlace } from '../cluster/site-access.js'
import type { Config } from '../config/index.js'

export type SiteFolders = Pick<Config, 'dir' | 'stateDir'>

export interface Progress {
  step: 'copying' | 'waiting' | 'packing' | 'checking' | 'unpacking'
  /** In archive entries. The total is 0 while it is not known. */
  done: number
  total: number
}

/** What a backup or a restore is asked to do. */
export interface Job {
  site: SiteFolders
  /** Where the site is, if not in those folders. */
  cluster?: ClusterPlace
  /** The archive, as an absolute path. */
  file: string
  /** Allows a backup to replace the archive, and a restore to replace the site. */
  force?: boolean
  /** Stops the job, which then clears up after itself. */
  signal?: AbortSignal
  onProgress?: (progress: Progress) => void
}

/** Returns a function to call for each entry that a step has dealt with. */
export function counter({ onProgress }: Job, step: Progress['step'], total = 0): () => void {
  let done = 0
  return () => onProgress?.({ step, done: ++done, total })
}
