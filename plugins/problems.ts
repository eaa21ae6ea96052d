import fp from 'fastify-plugin'
import type { Problem } from '../schemas/problem.js'

/** With a `file`, only its problems are wanted, so a slow finder may see that it has none. */
type Finder = (file?: string) => Problem[] | Promise<Problem[]>

/** The one report of what is wrong in the site's files, for `aerie check`, the API and the log. */
export interface Problems {
  /** Each concern adds a finder for the files that it knows. */
  addFinder(finder: Finder): void
  /** Of one file, or of all. */
  find(file?: string): Promise<Problem[]>
  /** Logs those of a concern's current problems that it did not have the last time. */
  log(concern: string, current: Problem[]): void
}

declare module 'fastify' {
  interface FastifyInstance {
    problems: Problems
  }
}

export default fp(
  async (app) => {
    const finders: Finder[] = []
    const logged = new Map<string, Set<string>>()

    app.decorate('problems', {
      addFinder: (finder) => void finders.push(finder),

      async find(file) {
        const problems: Problem[][] = []
        for (const finder of finders) problems.push(await finder(file))
        return problems
          .flat()
          .filter((problem) => file === undefined || problem.file === file)
          .sort((a, b) => a.file.localeCompare(b.file, 'en') || (a.line ?? 0) - (b.line ?? 0))
      },

      log(concern, current) {
        const before = logged.get(concern)
        logged.set(concern, new Set(current.map((problem) => JSON.stringify(problem))))
        for (const problem of current) {
          const { file, line, message } = problem
          if (!before?.has(JSON.stringify(problem))) app.log.warn({ file, line }, message)
        }
      },
    } satisfies Problems)
  },
  { name: 'problems', fastify: '5.x' },
)
