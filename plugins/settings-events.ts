import { isDeepStrictEqual } from 'node:util'
import fp from 'fastify-plugin'
import type { NewEvent } from '../lib/events/event-log.js'
import { changedKeys } from '../lib/events/subjects.js'
import { arrangeMenu } from '../lib/site/menu.js'
import { textSetting } from '../lib/site/settings.js'
import { DEFAULT_THEME } from '../lib/themes/theme.js'
import type { JsonObject } from '../schemas/json.js'

// Settings take any keys, and an event must stay small enough to send.
const MAX_KEYS = 100
const MAX_KEY_LENGTH = 100

/** Settings that name no theme get the bundled one, so naming that is no switch. */
const themeIn = (settings: JsonObject) => textSetting(settings, 'activeTheme') ?? DEFAULT_THEME

/** Records changes to the settings and the menu, whether a route, a plugin or an editor made them. */
export default fp(
  async ({ events, settings, menu }) => {
    settings.onEdit(async ({ before, after, actor }) => {
      const changed = changedKeys(before, after)
      if (changed.length === 0) return
      const keys = changed.slice(0, MAX_KEYS).map((key) => key.slice(0, MAX_KEY_LENGTH))
      const news: NewEvent[] = [{ type: 'settings.updated', actor, subject: { keys } }]

      const [id, formerId] = [themeIn(after), themeIn(before)]
      if (id !== formerId) news.push({ type: 'theme.switched', actor, subject: { id, formerId } })
      await events.report(...news)
    })

    menu.onEdit(async ({ before, after, actor }) => {
      if (isDeepStrictEqual(arrangeMenu(before.menu), arrangeMenu(after.menu))) return
      await events.report({
        type: 'menu.updated',
        actor,
        subject: { itemCount: after.menu.length },
      })
    })
  },
  { name: 'settings-events', dependencies: ['events', 'settings', 'menu'], fastify: '5.x' },
)
