import { ApiError } from '../../api'
import { catchUp } from './catch-up'
import type { Edit, EditState } from './edit'
import { hasCode, isOvertaken } from './remote'
import { store } from './writes'

const COPY_AFTER_MS = 250
const SAVE_AFTER_PAUSE_MS = 900
/** Someone who never pauses is saved this often. */
const SAVE_AT_LATEST_MS = 8000
const RETRY_AFTER_MS = [1500, 3000, 6000, 12_000, 30_000]
const MOST_CATCH_UPS = 4

type Timer = ReturnType<typeof setTimeout> | undefined

/** Decides when an edit is saved. All requests for it go through here, one after the other. */
export class Saver {
  #queue: Promise<unknown> = Promise.resolve()
  #saveTimer: Timer
  #copyTimer: Timer
  #unsavedSince?: number
  #failures = 0
  /** A save that was asked for is owed until it succeeds, and gets a revision of its own. */
  #isAsked = false
  #isClosed = false
  readonly #unsubscribe: () => void

  constructor(readonly edit: Edit) {
    let { edited } = edit.state
    this.#unsubscribe = edit.subscribe(() => {
      if (edit.state.edited === edited) return
      edited = edit.state.edited
      this.#onEdited()
    })
  }

  /** Never rejects: the state says what went wrong. */
  async save({ isAsked = false } = {}): Promise<void> {
    const { edit } = this
    clearTimeout(this.#saveTimer)
    this.#unsavedSince = undefined
    this.#isAsked ||= isAsked
    edit.keepCopy()
    if (edit.state.trouble?.kind === 'gone' && !isAsked) return
    const saving = this.run(async () => {
      const { conflict, inDoubt } = edit.state
      if (conflict || !(edit.isUnsaved || this.#isAsked || inDoubt)) return
      if (isAsked) edit.set({ refusal: undefined })
      edit.set({ isSaving: true })
      await store(edit, { isAutosave: !this.#isAsked })
      this.#isAsked &&= edit.state.conflict !== undefined
    })
    await saving.catch((error: unknown) => this.#onFailed(error))
  }

  /** Looks for what others have done, as when the tab is returned to, and saves what is owed. */
  async refresh(): Promise<void> {
    const { edit } = this
    try {
      await this.run(() => catchUp(edit))
      await this.save()
    } catch (error) {
      if (edit.isUnsaved || isGone(error)) this.#onFailed(error)
    }
  }

  /** Runs `work` in its turn, and again after catching up if another write came first. */
  run<Result>(work: () => Promise<Result>): Promise<Result> {
    const { edit } = this
    const attempt = async (tries: number): Promise<Result> => {
      try {
        return await work()
      } catch (error) {
        if (!isOvertaken(error) || tries === MOST_CATCH_UPS) throw error
        edit.set({ inDoubt: undefined })
        await catchUp(edit)
        return attempt(tries + 1)
      }
    }
    const result = this.#queue.then(async () => {
      try {
        const outcome = await attempt(1)
        this.#failures = 0
        this.#clearTrouble()
        return outcome
      } catch (error) {
        if (isGone(error)) edit.set({ trouble: troubleOf(error) })
        throw error
      } finally {
        edit.set({ isSaving: false })
        edit.keepCopy()
      }
    })
    this.#queue = result.catch(() => undefined)
    return result
  }

  /** Saves a last time. Whatever that leaves unsaved stays in this browser. */
  close(): Promise<void> {
    this.#isClosed = true
    this.#unsubscribe()
    clearTimeout(this.#copyTimer)
    return this.save()
  }

  #onEdited(): void {
    this.#copyTimer ??= setTimeout(() => {
      this.#copyTimer = undefined
      this.edit.keepCopy()
    }, COPY_AFTER_MS)
    // A retry has its own time, and a document that is gone waits for a decision.
    const { kind } = this.edit.state.trouble ?? {}
    if (kind === 'passing' || kind === 'gone') return
    this.#unsavedSince ??= Date.now()
    const left = this.#unsavedSince + SAVE_AT_LATEST_MS - Date.now()
    this.#saveIn(Math.min(SAVE_AFTER_PAUSE_MS, left))
  }

  /** What was typed during the trouble has no timer yet. */
  #clearTrouble(): void {
    if (!this.edit.state.trouble) return
    this.edit.set({ trouble: undefined })
    if (this.edit.isUnsaved) this.#saveIn(SAVE_AFTER_PAUSE_MS)
  }

  #onFailed(error: unknown): void {
    const trouble = troubleOf(error)
    this.edit.set({ trouble })
    if (trouble.kind !== 'passing') return
    this.#saveIn(RETRY_AFTER_MS[Math.min(this.#failures++, RETRY_AFTER_MS.length - 1)])
  }

  #saveIn(delay?: number): void {
    clearTimeout(this.#saveTimer)
    if (!this.#isClosed) this.#saveTimer = setTimeout(() => void this.save(), delay)
  }
}

const isGone = (error: unknown): boolean => hasCode(error, 'AERIE_DOCUMENT_NOT_FOUND')

function troubleOf(cause: unknown): NonNullable<EditState['trouble']> {
  const error = cause instanceof Error ? cause : new Error(String(cause))
  if (isGone(error)) return { kind: 'gone', error }
  const isRefused =
    error instanceof ApiError && error.status >= 400 && error.status < 500 && error.status !== 429
  return { kind: isRefused && !isOvertaken(error) ? 'refused' : 'passing', error }
}
