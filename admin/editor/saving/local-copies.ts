import { readStored, storedNames, writeStored } from '../../ui/browser-storage'
import type { Snapshot } from './snapshot'

/** Text that the server does not have, kept in this browser. */
export interface LocalCopy {
  key: string
  /** `unsaved` is offered when the document is next opened. The others wait in its history. */
  reason: 'unsaved' | 'mine' | 'theirs' | 'discarded' | 'replaced'
  keptAt: number
  snapshot: Snapshot
  /** The fields that it had changed. */
  changed: string[]
  /** The version on the server that it went on from. */
  stamp: string
}

const MOST_SET_ASIDE = 10
const SET_ASIDE_MS = 30 * 86_400_000

const newName = () => Date.now().toString(36) + Math.random().toString(36).slice(2)

/** The copies of one user's documents in one collection. Each tab writes under a name of its own. */
export class LocalCopies {
  readonly #prefix: string
  readonly #tab = newName()
  #ownKey?: string

  constructor(...scope: string[]) {
    this.#prefix = `copy ${JSON.stringify(scope)}`
  }

  /** Newest first. Without an id, those of documents that were never saved. */
  list(id: string | undefined): LocalCopy[] {
    return readAll(this.#keyOf(id, '')).filter(({ key }) => key !== this.#ownKey)
  }

  /** Replaces this tab's copy. Returns whether the browser took it. */
  keep(id: string | undefined, copy: Pick<LocalCopy, 'snapshot' | 'changed' | 'stamp'>): boolean {
    const key = this.#keyOf(id, this.#tab)
    if (!write({ ...copy, key, reason: 'unsaved', keptAt: Date.now() })) return false
    if (key !== this.#ownKey) this.forget()
    this.#ownKey = key
    return true
  }

  forget(): void {
    if (this.#ownKey) removeCopy({ key: this.#ownKey })
    this.#ownKey = undefined
  }

  setAside(id: string | undefined, reason: LocalCopy['reason'], snapshot: Snapshot): boolean {
    const isSetAside = (copy: LocalCopy) => copy.reason !== 'unsaved'
    const expired = readAll(this.#prefix).filter((each) => each.keptAt < Date.now() - SET_ASIDE_MS)
    const surplus = this.list(id)
      .filter(isSetAside)
      .slice(MOST_SET_ASIDE - 1)
    for (const copy of [...expired.filter(isSetAside), ...surplus]) removeCopy(copy)
    const key = this.#keyOf(id, newName())
    return write({ key, reason, snapshot, keptAt: Date.now(), changed: [], stamp: '' })
  }

  #keyOf(id: string | undefined, name: string): string {
    return `${this.#prefix}${JSON.stringify([id])}${name}`
  }
}

// Storage may be full, or switched off. The editor then says so, and works on without it.

export function removeCopy({ key }: Pick<LocalCopy, 'key'>): void {
  writeStored(key, undefined)
}

const write = ({ key, ...copy }: LocalCopy): boolean => writeStored(key, copy)

function readAll(prefix: string): LocalCopy[] {
  const read = (key: string) => {
    const copy = readStored(key) as Partial<LocalCopy> | null | undefined
    return copy?.snapshot && copy.changed && copy.keptAt ? ({ ...copy, key } as LocalCopy) : []
  }
  return storedNames()
    .filter((key) => key.startsWith(prefix))
    .flatMap(read)
    .sort((one, other) => other.keptAt - one.keptAt)
}
