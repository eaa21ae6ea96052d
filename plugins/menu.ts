import fp from 'fastify-plugin'
import { PLUGIN } from '../lib/events/actors.js'
import { arrangeMenu, MENU_FILE } from '../lib/site/menu.js'
import { type EditListener, JsonFile } from '../lib/source/json-file.js'
import type { Actor } from '../schemas/event.js'
import type { MenuItem } from '../schemas/menu.js'
import type { Problem } from '../schemas/problem.js'
import type { AccessMode } from './source.js'

export interface Menu {
  /** Flat, in order, with `depth` and `hasChildren`. */
  items(): MenuItem[]
  /** Why the file cannot be read, if it cannot. */
  damage(): Problem | undefined
  version(): string
  /** The audit log names `actor`, or else a plugin. Refused unless the version is in `startedFrom`. */
  edit(
    change: (items: MenuItem[]) => MenuItem[],
    actor?: Actor,
    startedFrom?: string[],
  ): Promise<void>
  onChange(listener: () => void): void
  onEdit(listener: EditListener<{ menu: MenuItem[] }>): void
}

declare module 'fastify' {
  interface FastifyInstance {
    menu: Menu
  }
}

export default fp<AccessMode>(
  async (app, { readOnly = false }) => {
    const file = await JsonFile.open(app.source, MENU_FILE, app.config, readOnly)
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
      version: () => file.version,
      damage: () => file.problem,
      onChange: (listener) => file.onChange(listener),
      onEdit: (listener) => file.onEdit(listener),
      async edit(change, actor = PLUGIN, startedFrom) {
        await file.update(
          (stored) => ({ ...stored, menu: arrangeMenu(change(stored.menu)) }),
          actor,
          startedFrom,
        )
      },
    } satisfies Menu)
  },
  { name: 'menu', dependencies: ['config', 'source', 'problems'], fastify: '5.x' },
)
