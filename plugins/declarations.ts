import fp from 'fastify-plugin'
import pLimit from 'p-limit'
import { Collections } from '../lib/collections.js'
import { DECLARATIONS, readDeclarations } from '../lib/declarations/declarations.js'
import type { Problem } from '../schemas/problem.js'
import type { AccessMode } from './source.js'

/** What `content/collections` says. Requests go by `documents.collections`, which follows it. */
export interface Declarations {
  /** The same object until a declaration changes. */
  collections(): Collections
  onChange(listener: () => void): void
}

declare module 'fastify' {
  interface FastifyInstance {
    declarations: Declarations
  }
}

export default fp<AccessMode>(
  async (app, { readOnly = false }) => {
    const { blobs, problems, log } = app
    const listeners: (() => void)[] = []
    const inTurn = pLimit(1)
    let current = { collections: new Collections(), problems: [] as Problem[] }

    async function read(): Promise<void> {
      watcher?.take()
      const before = current.collections
      current = await readDeclarations(blobs, before)
      problems.log('collections', current.problems)
      if (current.collections !== before) for (const listener of listeners) listener()
    }

    function readAgain(): Promise<void> {
      return inTurn(read).catch((err: unknown) =>
        log.error({ err }, 'The collections could not be read'),
      )
    }

    const onBlind = (err: unknown) =>
      log.warn({ err }, 'The collections cannot be watched, so changes to them show late')
    const watcher = readOnly ? undefined : blobs.watch(DECLARATIONS, readAgain, onBlind)
    app.addHook('onClose', async () => {
      await inTurn(() => watcher?.close())
    })
    await inTurn(read)

    problems.addFinder(() => current.problems)
    app.decorate('declarations', {
      collections: () => current.collections,
      onChange: (listener) => void listeners.push(listener),
    } satisfies Declarations)
  },
  { name: 'declarations', dependencies: ['blobs', 'problems'], fastify: '5.x' },
)
