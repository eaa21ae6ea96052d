import { setImmediate as nextTurn } from 'node:timers/promises'
import fp from 'fastify-plugin'
import { BackgroundTask } from '../lib/events/background-task.js'
import { eventsAfter, toEvent } from '../lib/events/event-log.js'

const ACTION = 'aerie_event'
const EVENTS_PER_TURN = 200

/**
 * Runs the action `aerie_event`. Reading the log back lets plugins hear of commands too, and of
 * what happened while they were loading, and calls them outside the lock of the change.
 */
export default fp(
  async (app) => {
    let toldUpTo = app.events.openedAfter

    async function catchUp(): Promise<void> {
      for (;;) {
        const rows = await eventsAfter(app.database, toldUpTo).limit(EVENTS_PER_TURN).execute()
        for (const event of rows.map(toEvent)) {
          toldUpTo = event.number
          void app.hooks.doAction(ACTION, event)
        }
        if (rows.length < EVENTS_PER_TURN) return
        await nextTurn()
      }
    }

    const onFailure = (err: unknown) => app.log.error({ err }, 'New events could not be read')
    const task = new BackgroundTask(catchUp, onFailure)
    let havePluginsLoaded = false
    app.events.onRecorded((events) => {
      if (!havePluginsLoaded || app.hooks.hasAction(ACTION)) task.wake()
      else toldUpTo = events.at(-1)?.number ?? toldUpTo
    })
    app.addHook('onReady', async () => {
      havePluginsLoaded = true
      task.start()
    })
    app.addHook('onClose', async () => {
      await task.stop()
      await catchUp().catch(onFailure)
    })
  },
  { name: 'event-action', dependencies: ['database', 'events', 'hooks'], fastify: '5.x' },
)
