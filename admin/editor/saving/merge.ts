import { type Remote, withPending } from './remote'
import { changedKeys, isSameAt, type Snapshot, valuesAt, withChanges } from './snapshot'

/** Fields that two people have changed in different ways. */
export interface Conflict {
  keys: string[]
  theirs: Snapshot
  /** What both started from, as far as it is known. */
  base: Snapshot
}

export interface Merge {
  /** The changes of both. Where they clash, it has mine. */
  merged: Snapshot
  conflict?: Conflict
}

export function merge(base: Snapshot, mine: Snapshot, theirs: Snapshot): Merge {
  const incoming = changedKeys(base, theirs).filter((key) => !isSameAt(key, mine, theirs))
  const keys = incoming.filter((key) => !isSameAt(key, base, mine))
  const taken = incoming.filter((key) => !keys.includes(key))
  return {
    merged: withChanges(mine, valuesAt(theirs, taken)),
    conflict: keys.length > 0 ? { keys, theirs, base } : undefined,
  }
}

/** A pending edit on top of the file as it is now. With no base, each field that it changes clashes. */
export function mergePending({ stored, pending }: Remote, base: Snapshot | undefined): Merge {
  if (base) return merge(base, withPending(base, pending), stored)
  const merged = withPending(stored, pending)
  const keys = changedKeys(stored, merged)
  return { merged, conflict: keys.length > 0 ? { keys, theirs: stored, base: {} } : undefined }
}

/** One question for two conflicts. For a field that is in both, `nearer` is asked about. */
export function joinConflicts(nearer?: Conflict, further?: Conflict): Conflict | undefined {
  if (!nearer || !further) return nearer ?? further
  const more = further.keys.filter((key) => !nearer.keys.includes(key))
  return {
    keys: [...nearer.keys, ...more],
    theirs: withChanges(nearer.theirs, valuesAt(further.theirs, more)),
    base: withChanges(nearer.base, valuesAt(further.base, more)),
  }
}

/** Moves a base forward by what arrived of a save whose answer was lost. */
export function withArrived(base: Snapshot, sent: Snapshot | undefined, found: Snapshot): Snapshot {
  const arrived = sent ? changedKeys(base, sent).filter((key) => isSameAt(key, sent, found)) : []
  return withChanges(base, valuesAt(found, arrived))
}
