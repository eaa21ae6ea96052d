import { setImmediate as nextTurn, setTimeout as pause } from 'node:timers/promises'
import createError from '@fastify/error'
import fp from 'fastify-plugin'
import type { Collection } from '../lib/collections.js'
import { Recorder } from '../lib/history/recorder.js'
import { lastReadableRevision, listRevisions, readRevision } from '../lib/history/revisions.js'
import { Outage } from '../lib/outage.js'
import { DocumentNotFoundError } from '../lib/write-road/errors.js'
import type { Earlier } from '../lib/write-road/restoring.js'
import type { RevisionSummary } from '../schemas/history.js'

/** Keeps every text that a document has had, whoever changed it, and announces each change. */
export interface History {
  /** Newest first. Also for a document whose file has become unreadable. */
  list(collection: Collection, id: string): Promise<RevisionSummary[]>
  read(collection: Collection, id: string, number: number): Promise<RevisionSummary & Earlier>
  /** What a document was before its text, the one with this digest, became unreadable. */
  lastReadable(id: string, digest: string): Promise<Earlier | undefined>
  /** Resolves when all that the index holds has been recorded. */
  catchUp(): Promise<void>
  /** Whether it is still recording the documents that the site began with. */
  readonly isTakingStock: boolean
}

declare module 'fastify' {
  interface FastifyInstance {
    history: History
  }
}

const RevisionNotFoundError = createError<[]>('AERIE_REVISION_NOT_FOUND', 'Revision not found', 404)

const RETRY_MS = 5000
const HEAD_START_MS = 300
/** Another node records its own writes. Looking them over can wait, and be done for many at once. */
const CLUSTER_DELAY_MS = 1000

export default fp(
  async (app) => {
    const { documents, source, database: state, events, config, log } = app
    const rules = { basePath: config.basePath, mostRevisions: config.history.revisions }

    /** An index that lags behind the clock would take back what another node has recorded. */
    const inTurn = <Result>(work: () => Promise<Result>) =>
      source.exclusively(() => documents.makeCurrent().then(work))
    const recorder = await source.exclusively(() =>
      Recorder.open({ documents, source, state, events, log, ...rules }),
    )

    const outage = new Outage(log, {
      began: 'Changes could not be recorded, and will be tried again',
      ended: 'Changes are being recorded again',
    })
    let running: Promise<void> | undefined
    let later: NodeJS.Timeout | undefined
    let isClosed = false

    /** Takes the lock for one step at a time, so that saves get their turn in between. */
    async function run(): Promise<void> {
      try {
        for (let isBehind = true; isBehind && !isClosed;) {
          await inTurn(async () => documents.isComplete && recorder.catchUpSome())
          await nextTurn()
          isBehind = documents.isComplete && recorder.isBehind
        }
        outage.end()
      } catch (error) {
        outage.begin(error)
        documents.noteFailure(error)
        catchUpIn(RETRY_MS)
      } finally {
        running = undefined
      }
    }
    const catchUp = () => (isClosed ? Promise.resolve() : (running ??= run()))

    function catchUpIn(delayMs: number): void {
      later ??= setTimeout(() => {
        later = undefined
        void catchUp()
      }, delayMs).unref()
    }
    const catchUpUnasked = () => (app.siteCluster ? catchUpIn(CLUSTER_DELAY_MS) : void catchUp())

    // A write records itself, and only what it leaves needs another turn at the lock.
    let isWriting = false
    documents.onChange(() => isWriting || catchUpUnasked())
    documents.write.setWitness(async (...write) => {
      isWriting = true
      try {
        await recorder.witness(...write)
      } finally {
        isWriting = false
        if (!documents.isComplete || recorder.isBehind) catchUpUnasked()
      }
    })
    // A small site has all its texts kept before anyone can change one. A large one does not wait.
    app.addHook('onReady', () =>
      Promise.race([catchUp(), pause(HEAD_START_MS, undefined, { ref: false })]),
    )
    app.addHook('onClose', async () => {
      isClosed = true
      await running
      clearTimeout(later)
    })

    async function list(collection: Collection, id: string): Promise<RevisionSummary[]> {
      await inTurn(() => recorder.lookAt([id]))
      const heads = state.selectFrom('heads').select('collection').where('document_id', '=', id)
      const head = await heads.executeTakeFirst()
      if (head?.collection !== collection.name) throw new DocumentNotFoundError(collection.singular)
      return listRevisions(state, id)
    }

    app.decorate('history', {
      list,
      catchUp,
      lastReadable: (id, digest) =>
        lastReadableRevision(
          state,
          { id, digest },
          async (text) => !!(await documents.tryToRead(text)),
        ),
      get isTakingStock() {
        return recorder.isTakingStock
      },
      async read(collection, id, number) {
        const summary = (await list(collection, id)).find((each) => each.number === number)
        const text = summary && (await readRevision(state, id, number))
        if (!text) throw new RevisionNotFoundError()
        return { ...summary, ...text }
      },
    } satisfies History)
  },
  { name: 'history', dependencies: ['documents', 'database', 'events'], fastify: '5.x' },
)
