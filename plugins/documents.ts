import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import fp from 'fastify-plugin'
import { ContentIndex } from '../lib/content-index/content-index.js'
import { isDamage } from '../lib/content-index/database.js'
import type { IndexReader } from '../lib/content-index/reader.js'
import { VERSION } from '../lib/package.js'
import { kibibytes, mebibytes } from '../lib/sizes.js'
import { WriteRoad } from '../lib/write-road/write-road.js'
import type { AccessMode } from './source.js'

export interface Documents {
  /** Take it anew after each `await`: a rebuild replaces it. */
  readonly index: IndexReader
  readonly write: WriteRoad
  /** The zone in which dates without one are read. */
  readonly timezone: string
  /** False while a damaged index is being rebuilt. */
  readonly isComplete: boolean
  /** How many files have been parsed since the start. */
  readonly parsed: number
  /** Listeners run in the same tick in which a change becomes visible, whatever caused it. */
  onChange(listener: () => void): void
  storeFindings: ContentIndex['storeFindings']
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

    const index = await ContentIndex.open({
      file: indexFile ?? join(scratch ?? join(config.stateDir, 'cache'), 'index.db'),
      edition: JSON.stringify([VERSION, limits, config.markdown]),
      hasSearch: !readOnly,
      isBorrowed: isIndexReady,
      readingSettings: () => settings.forReading(),
      ...{ source, limits, log },
    })
    app.addHook('onClose', async () => {
      await source.close()
      await index.close()
    })
    source.follow((paths) => index.update(paths))
    if (!isIndexReady) await source.exclusively(() => index.update([''], onIndexProgress))

    // Nothing publishes a scheduled document: the first request after its time finds it due.
    const catchUp = () =>
      source.exclusively(async () => (index.isCurrent ? undefined : index.update([])))
    app.addHook('onRequest', (request, _reply, done) => {
      if (index.isCurrent || request.routeOptions.config.answersAtOnce) done()
      else catchUp().then(() => done(), done)
    })
    app.addHook('onError', async (_request, _reply, error) => {
      if (!isDamage(error)) return
      index.reportDamage(error)
      catchUp().catch((err: unknown) => log.error({ err }, 'The index could not be rebuilt'))
    })

    app.decorate('documents', {
      get index() {
        return index.reader
      },
      get timezone() {
        return index.readingSettings.timezone
      },
      get isComplete() {
        return index.isWhole
      },
      get parsed() {
        return index.parsed
      },
      write: new WriteRoad({ source, index, limits }),
      onChange: (listener) => index.onChange(listener),
      storeFindings: (results) => source.exclusively(() => index.storeFindings(results)),
    } satisfies Documents)
  },
  { name: 'documents', dependencies: ['config', 'source', 'settings'], fastify: '5.x' },
)
