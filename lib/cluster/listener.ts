import pg from 'pg'
import { CHANNEL } from './change-log.js'
import { clientOptions } from './postgres.js'

const RECONNECT_MS = 2000

/** Calls `onNotice` after most changes, and keeps trying to. Returns the stop. */
export function listen(url: string, onNotice: () => void): () => void {
  let client: pg.Client | undefined
  let retry: NodeJS.Timeout | undefined

  function hangUp(): void {
    clearTimeout(retry)
    // A goodbye would wait for a database that has gone silent.
    client?.connection.stream.destroy()
    client = undefined
  }

  function dial(): void {
    const own = (client = new pg.Client(clientOptions(url)))
    function redial(): void {
      if (client !== own) return
      hangUp()
      retry = setTimeout(dial, RECONNECT_MS).unref()
    }
    own.on('notification', onNotice).on('error', redial)
    own
      .connect()
      .then(() => own.query(`listen ${CHANNEL}`))
      .catch(redial)
  }

  dial()
  return hangUp
}
