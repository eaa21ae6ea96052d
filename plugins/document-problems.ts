import fp from 'fastify-plugin'
import pLimit from 'p-limit'
import type { MarkdownRemark } from '../lib/markdown/index.js'
import { timeSlices } from '../lib/time-slices.js'
import type { Problem } from '../schemas/problem.js'

const BODIES_PER_BATCH = 200
const LOG_DELAY_MS = 100

/** Reports the files that cannot be read or placed, and what their bodies lose when rendered. */
export default fp(
  async (app) => {
    const { documents, markdown, problems } = app

    /** Findings are kept in the index, so only a changed body is parsed again. */
    async function inspectNewBodies(): Promise<void> {
      const pause = timeSlices()
      for (let after = 0; ;) {
        const batch = documents.index.problems.uninspected(after, BODIES_PER_BATCH)
        if (batch.length === 0) return
        const results: Parameters<typeof documents.storeFindings>[0] = []
        for (const document of batch) {
          results.push([document, await markdown.inspect(documents.index.bodyOf(document))])
          after = document.key
          await pause()
        }
        await documents.storeFindings(results)
      }
    }

    const oneAtATime = pLimit(1)
    problems.addFinder(async () => {
      await oneAtATime(inspectNewBodies)
      const inBodies = documents.index.problems
        .inspected<MarkdownRemark[]>()
        .flatMap(({ file, bodyLine, findings }) =>
          findings.map(({ line, message }): Problem => {
            return { file, line: bodyLine + line - 1, level: 'warning', message }
          }),
        )
      return [...documents.index.problems.ofFiles(), ...inBodies]
    })

    let timer: NodeJS.Timeout | undefined
    function log(): void {
      timer = undefined
      if (documents.isComplete) problems.log('documents', documents.index.problems.ofFiles())
    }
    log()
    documents.onChange(() => (timer ??= setTimeout(log, LOG_DELAY_MS).unref()))
    app.addHook('onClose', async () => {
      await app.source.close()
      clearTimeout(timer)
    })
  },
  {
    name: 'document-problems',
    dependencies: ['documents', 'markdown', 'problems'],
    fastify: '5.x',
  },
)
