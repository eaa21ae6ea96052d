import type { CollectionSummary } from '../../../schemas/collection'
import type { FieldProblem } from '../../api'
import type { LocalCopies } from './local-copies'
import type { Conflict } from './merge'
import { type Remote, stampOf } from './remote'
import { foreseeProblems, keyOf } from './rules'
import { slugOf } from './slug'
import { changedKeys, type Changes, isSameAt, type Snapshot, textAt, withChanges } from './snapshot'

/** The fields that together decide a document's address. */
export const PLACE_KEYS = ['slug', 'pageType', 'parentPage']

export interface EditState {
  /** Absent until a new document is first saved. */
  remote?: Remote
  /** What is on the screen. */
  edited: Snapshot
  /** What was on the screen when the server last had all of it, in the file or pending. */
  saved: Snapshot
  /** What was sent without an answer, and so may have been stored. */
  inDoubt?: Snapshot
  slugFollows: boolean
  /** Nothing is saved while there is one. */
  conflict?: Conflict
  /** Why the file would not take `snapshot`. */
  refusal?: { problems: FieldProblem[]; snapshot: Snapshot }
  /** `passing` is tried again by itself. */
  trouble?: { kind: 'passing' | 'refused' | 'gone'; error: Error }
  isSaving: boolean
  /** False if this browser would not keep a copy of what is unsaved. */
  isKept: boolean
}

/** One document as it is being edited. It knows no timer, no request and no React. */
export class Edit {
  #state: EditState
  readonly #listeners = new Set<() => void>()

  constructor(
    readonly collection: CollectionSummary,
    readonly copies: LocalCopies,
    start: Pick<EditState, 'remote' | 'edited' | 'slugFollows' | 'conflict'>,
  ) {
    this.#state = { ...start, saved: start.edited, isSaving: false, isKept: true }
  }

  get state(): EditState {
    return this.#state
  }

  get id(): string | undefined {
    return this.#state.remote?.summary.id
  }

  readonly subscribe = (listener: () => void) => {
    this.#listeners.add(listener)
    return () => void this.#listeners.delete(listener)
  }

  set(next: Partial<EditState>): void {
    this.#state = { ...this.#state, ...next }
    for (const listener of this.#listeners) listener()
  }

  readonly change = (changes: Changes): void => {
    const { edited: before, slugFollows: followed } = this.#state
    const edited = withChanges(before, changes)
    const slugFollows = followed && isSameAt('slug', before, edited)
    const title = textAt(edited, 'title')
    if (slugFollows && 'title' in changes && title.trim() !== '') edited.slug = slugOf(title)
    // A new document whose title is taken away again has nothing to keep.
    const isBlank = title === '' && slugFollows && !this.#state.remote
    this.set({
      edited: withChanges(edited, isBlank ? { title: null, slug: null } : {}),
      slugFollows,
    })
  }

  replace(snapshot: Snapshot): void {
    this.set({ edited: snapshot })
  }

  get isUnsaved(): boolean {
    return changedKeys(this.#state.saved, this.#state.edited).length > 0
  }

  /** What keeps the text on the screen out of the file. */
  get problems(): FieldProblem[] {
    const { edited, remote } = this.#state
    const all = [...foreseeProblems(this.collection, edited, remote?.stored), ...this.refused]
    return all.filter(({ field }, at) => all.findIndex((each) => each.field === field) === at)
  }

  /** A refusal stands until its field changes, or if it names none, until any but the body does. */
  get refused(): FieldProblem[] {
    const { edited, refusal } = this.#state
    const changed = refusal ? changedKeys(refusal.snapshot, edited) : []
    return (refusal?.problems ?? []).filter((problem) => {
      if (problem.field === '') return changed.every((key) => key === 'content')
      const causes = PLACE_KEYS.includes(problem.field) ? PLACE_KEYS : [keyOf(problem)]
      return !causes.some((key) => changed.includes(key))
    })
  }

  refuse(problems: FieldProblem[], snapshot: Snapshot): void {
    this.set({ refusal: { problems: [...problems, ...this.refused], snapshot } })
  }

  /** Brings this browser's copy up to date with what is unsaved. */
  keepCopy(): void {
    const { saved, edited, remote, conflict } = this.#state
    const changed = [...changedKeys(saved, edited), ...(conflict?.keys ?? [])]
    // A copy with an open conflict must not pass for one that goes on from the server's text.
    const copy = { snapshot: edited, changed, stamp: conflict ? '' : stampOf(remote) }
    if (changed.length === 0) this.copies.forget()
    const isKept = changed.length === 0 || this.copies.keep(this.id, copy)
    if (isKept !== this.#state.isKept) this.set({ isKept })
  }
}
