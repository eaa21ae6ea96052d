import fp from 'fastify-plugin'
import type { Answer } from '../lib/http/answer.js'
import { searchIndexAddress, searchIndexOf, searchVariables } from '../lib/search/theme-index.js'
import type { Scene } from '../lib/website/visit.js'

/** Search for themes. It is on when the active theme has a search template. */
export interface Search {
  /** The JSON index, if that is what the visit asks for. */
  answer(scene: Scene): Answer | undefined
}

declare module 'fastify' {
  interface FastifyInstance {
    themeSearch: Search
  }
}

export default fp(
  async (app) => {
    app.renderer.addVariables(searchVariables)
    app.decorate('themeSearch', {
      answer: (scene) =>
        scene.visit.address === searchIndexAddress(scene.theme) ? searchIndexOf(scene) : undefined,
    } satisfies Search)
  },
  { name: 'search', dependencies: ['renderer'], fastify: '5.x' },
)
