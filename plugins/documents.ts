import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import fp from 'fastify-plugin'
import type { Collection, Collections } from '../lib/collections.js'
import { ContentIndex } from '../lib/content-index/content-index.js'
import type { IndexReader } from '../lib/content-index/reader.js'
import type { StoredDocument } from '../lib/content-index/stored-document.js'
import type { Touched } from '../lib/content-index/topics.js'
import { Upkeep } from '../lib/content-index/upkeep.js'
import { type ParsedDocument, UnreadableDocument } from '../lib/document/index.js'
import { DocumentWork } from '../lib/document-work/document-work.js'
import { VERSION } from '../lib/package.js'
import { kibibytes, mebibytes } from '../lib/sizes.js'
import { isDamage } from '../lib/sqlite/damage.js'
import type { Draft } from '../lib/write-road/proposal.js'
import { letRequestsIn } from '../lib/time-slices.js'
import { rehearse } from '../lib/write-road/rehearsal.js'
import type { Earlier } from '../lib/write-road/restoring.js'
import type { Saved } from '../lib/write-road/trip.js'
import { WriteRoad } from '../lib/write-road/write-road.js'
import type { AccessMode } from './source.js'

export interface Documents {
  /** Take it anew after each `await`: a rebuild replaces it. */
  readonly index: IndexReader
  /** Those that the index was made with. */
  readonly collections: Collections
  readonly write: WriteRoad
  /** The zone in which dates without one are read. */
  readonly timezone: string
  /** False while a damaged index is being rebuilt. */
  readonly isComplete: boolean
  /** False while requests wait for the index, as when a scheduled document has come due. */
  readonly isCurrent: boolean
  /** How many files have been parsed since the start. */
  readonly parsed: number
  /** What the start found changed, between two of the index's marks. */
  readonly atStart: { markBefore: string; touched: Touched; markAfter: string } | undefined
  /** Listeners run in the same tick in which a change becomes visible, whatever caused it. */
  onChange(listener: (touched: Touched) => void): void
  /** A document as it would read after an edit. Undefined if there is none with this id. */
  rehearse(id: string, draft: Draft | undefined): Promise<Saved | undefined>
  /** Undefined if the text cannot be read. */
  tryToRead(file: Earlier, collection?: Collection): Promise<ParsedDocument | undefined>
  storeFindings: ContentIndex['storeFindings']
  /** Takes in the clock and the declarations. Like `noteFormerId`, it needs a turn of the source. */
  makeCurrent(): Promise<void>
  noteFormerId: ContentIndex['noteFormerId']
  /** For work outside a request. If the failure is damage to the index, that is rebuilt. */
  noteFailure(error: unknown): void
}

declare module 'fastify' {
  interface FastifyInstance {
    documents: Documents
  }
  interface FastifyContextConfig {
    /** The route does not wait for the index to be current. */
    answersAtOnce?: boolean
  }
}

export interface DocumentsOptions extends AccessMode {
  onIndexProgress?: (parsed: number) => void
  /** With `readOnly`: where to keep an index from run to run. The caller sees to it that it has one writer. */
  indexFile?: string
  /** With `indexFile`: another thread has brought that index up to date, and it is only read here. */
  isIndexReady?: boolean
}

const PROGRESS_LOG_MS = 5000

export default fp<DocumentsOptions>(
  async (app, { readOnly = false, onIndexProgress, indexFile, isIndexReady }) => {
    const { source, settings, config, log } = app
    const limits = {
      ...config.limits,
      fileBytes: mebibytes(config.limits.bodyMb),
      frontMatterBytes: kibibytes(config.limits.frontMatterKb),
    }
    // The server's index has one writer, so a command that runs beside it makes its own.
    const scratch = readOnly && !indexFile ? await mkdtemp(join(tmpdir(), 'aerie-')) : undefined
    if (scratch) app.addHook('onClose', () => rm(scratch, { recursive: true, force: true }))

    const work = new DocumentWork({ hasRequests: !readOnly })
    app.addHook('onClose', () => work.close())
    const index = await ContentIndex.open({
      file: indexFile ?? join(scratch ?? join(app.ownFolder, 'cache'), 'index.db'),
      edition: JSON.stringify([VERSION, limits, config.markdown]),
      // In a command, only a site's plugin can filter.
      parts: { isServed: !readOnly, hasValues: !readOnly || config.plugins.length > 0 },
      isBorrowed: isIndexReady,
      readingSettings: () => settings.forReading(),
      collections: () => app.declarations.collections(),
      ...{ source, work, limits, log },
    })
    const upkeep = new Upkeep(index, source, { log, hasAlarm: !readOnly })
    app.addHook('onClose', async () => {
      upkeep.stop()
      await source.close()
      await index.close()
    })
    source.follow((paths) => index.update(paths))
    let atStart: Documents['atStart'] | undefined
    index.onChange(
      (touched) =>
        (atStart ??= {
          markBefore: index.markAtOpening,
          touched,
          markAfter: index.reader.changes.mark(),
        }),
    )
    let loggedAt = performance.now()
    function onProgress(parsed: number): void {
      onIndexProgress?.(parsed)
      if (performance.now() - loggedAt < PROGRESS_LOG_MS) return
      loggedAt = performance.now()
      log.info({ parsed }, `Indexing: ${parsed} files so far`)
    }
    if (!isIndexReady) await upkeep.catchUp(onProgress)
    app.declarations.onChange(() => upkeep.catchUpUnasked())

    function noteFailure(error: unknown): void {
      if (!isDamage(error)) return
      index.reportDamage(error)
      upkeep.catchUpUnasked()
    }
    app.addHook('onError', async (_request, _reply, error) => noteFailure(error))
    app.addHook('onRequest', (request, _reply, done) => {
      if (!upkeep.isWanted || request.routeOptions.config.answersAtOnce) done()
      else upkeep.catchUp().then(() => done(), done)
    })

    const readContext = () => ({ timezone: index.readingSettings.timezone, limits })
    app.decorate('documents', {
      get index() {
        return index.reader
      },
      get collections() {
        return index.reader.collections
      },
      get timezone() {
        return index.readingSettings.timezone
      },
      get isComplete() {
        return index.isWhole
      },
      get isCurrent() {
        return index.isCurrent
      },
      get parsed() {
        return index.parsed
      },
      atStart,
      write: new WriteRoad({ source, work, index, limits }),
      onChange: (listener) => index.onChange(listener),

      async rehearse(id, draft) {
        const asStored = async (document: StoredDocument) => ({
          document,
          body: await index.reader.bodyOf(document),
        })
        const known = index.reader.withId(id)
        if (!known || !draft) return known && asStored(known)
        return source.steadily(async (turn) => {
          await turn.refresh([known.path])
          await letRequestsIn()
          const current = index.reader.withId(id)
          if (!current) return undefined
          return (
            (await rehearse(current, draft, { source, work }, readContext())) ?? asStored(current)
          )
        })
      },

      async tryToRead({ path, bytes }, collection) {
        try {
          return await work.read(bytes, { ...readContext(), path }, collection)
        } catch (error) {
          if (error instanceof UnreadableDocument) return undefined
          throw error
        }
      },

      storeFindings: (results) => source.steadily(() => index.storeFindings(results)),
      makeCurrent: () => upkeep.makeCurrent(),
      noteFailure,
      noteFormerId: (path, id) => index.noteFormerId(path, id),
    } satisfies Documents)
  },
  {
    name: 'documents',
    dependencies: ['config', 'source', 'settings', 'declarations'],
    fastify: '5.x',
  },
)
