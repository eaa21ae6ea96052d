// Where the paths of an archive are on a machine.
import { join } from 'node:path'
import { STATE_FILES } from '../disk/state-folder.js'
import { isClutter } from '../disk/walk.js'
import type { SiteFolders } from './job.js'

export const CONTENT = 'content'
export const OWN_THEMES = 'themes'
export const TRASH = 'trash'

const { database, journal } = STATE_FILES

/** What in the state folder belongs to one site, and so goes when another takes its place. */
export const SITE_STATE = {
  precious: [database, `${database}-wal`, `${database}-shm`, journal, TRASH],
  disposable: ['cache', 'incoming', 'unfinished', 'last-export'],
}

export function fileAt({ dir, stateDir }: SiteFolders, path: string): string {
  return join(path.split('/')[0] === TRASH ? stateDir : dir, path)
}

/** Whether a backup can have written this path, and a restore can write it here. */
export function isSitePath(path: string): boolean {
  const [top = '', ...names] = path.split('/')
  const forbidden = process.platform === 'win32' ? /[\0\\:]/ : /\0/
  const isPlain = (name: string) => name !== '' && !isClutter(name) && !forbidden.test(name)
  return [CONTENT, OWN_THEMES, TRASH].includes(top) && names.length > 0 && names.every(isPlain)
}
