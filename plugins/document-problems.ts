import fp from 'fastify-plugin'
import pLimit from 'p-limit'
import { toMediaUrl } from '../lib/addresses.js'
import { diskFaultOf } from '../lib/disk/faults.js'
import { isDocumentPath } from '../lib/document/index.js'
import { DATA_FOLDER } from '../lib/source/source.js'
import { timeSlices } from '../lib/time-slices.js'
import type { Problem } from '../schemas/problem.js'

const BODIES_PER_BATCH = 200
const LOG_DELAY_MS = 100

function explainUnchecked(error: unknown): Problem[] {
  const fault = diskFaultOf(error)
  if (fault === undefined) throw error
  const message = `Some bodies have not been checked, because ${fault}.`
  return [{ file: DATA_FOLDER, level: 'warning', message }]
}

/** Reports the files that cannot be read or placed, what their bodies lose, and broken links. */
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
          results.push([document, await markdown.inspect(await documents.index.bodyOf(document))])
          after = document.key
          await pause()
        }
        await documents.storeFindings(results)
      }
    }

    async function findInBodies(): Promise<Problem[]> {
      const found: Problem[] = []
      const [check, pause] = [app.links.createChecker(), timeSlices()]
      const findFault: typeof check = async (url, from) => {
        await pause()
        return check(url, from)
      }
      for (let after = 0; ;) {
        const batch = documents.index.problems.inspected(after, BODIES_PER_BATCH)
        if (batch.length === 0) return found
        for (const { key, file, address, bodyLine, remarks, links, media } of batch) {
          const warn = (line: number | undefined, message: string | undefined) => {
            if (message) found.push({ file, line, level: 'warning', message })
          }
          for (const { line, url } of media)
            warn(line, await findFault(toMediaUrl('', url), address))
          for (const { line, message } of remarks) warn(bodyLine + line - 1, message)
          for (const { line, url } of links)
            warn(bodyLine + line - 1, await findFault(url, address))
          after = key
          await pause()
        }
      }
    }

    const oneAtATime = pLimit(1)
    problems.addFinder(async (file) => {
      if (file !== undefined && !isDocumentPath(file)) return []
      const unchecked = await oneAtATime(inspectNewBodies).then(() => [], explainUnchecked)
      return [...documents.index.problems.ofFiles(), ...unchecked, ...(await findInBodies())]
    })

    let timer: NodeJS.Timeout | undefined
    function log(): void {
      timer = undefined
      try {
        if (documents.isComplete) problems.log('documents', documents.index.problems.ofFiles())
      } catch (err) {
        documents.noteFailure(err)
        app.log.error({ err }, "The files' problems could not be listed")
      }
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
    dependencies: ['documents', 'markdown', 'links', 'problems'],
    fastify: '5.x',
  },
)
