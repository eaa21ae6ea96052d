import fp from 'fastify-plugin'
import { arrangeMenu, MENU_FILE } from '../lib/site/menu.js'
import { JsonFile } from '../lib/source/json-file.js'
import type { MenuItem } from '../schemas/menu.js'
import type { Problem } from '../schemas/problem.js'

export interface Menu {
  /** Flat, in order, with `depth` and `hasChildren`. */
  items(): MenuItem[]
  /** Why the file cannot be read, if it cannot. */
  damage(): Problem | undefined
  edit(change: (items: MenuItem[]) => MenuItem[]): Promise<void>
  onChange(listener: () => void): void
}

declare module 'fastify' {
  interface FastifyInstance {
    menu: Menu
  }
}

export default fp(
  async (app) => {
    const file = await JsonFile.open(app.source, MENU_FILE)
    const findProblems = () => (file.problem ? [file.problem] : [])
    let items: MenuItem[]

    function takeIn(): void {
      items = arrangeMenu(file.value.menu)
      app.problems.log('menu', findProblems())
    }
    takeIn()
    file.onChange(takeIn)
    app.problems.addFinder(findProblems)

    app.decorate('menu', {
      items: () => items,
      damage: () => file.problem,
      onChange: (listener) => file.onChange(listener),
      async edit(change) {
        await file.update((stored) => ({ ...stored, menu: arrangeMenu(change(stored.menu)) }))
      },
    } satisfies Menu)
  },
  { name: 'menu', dependencies: ['source', 'problems'], fastify: '5.x' },
)
