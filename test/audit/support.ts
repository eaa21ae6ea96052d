import { lastEventNumber } from '../../lib/events/event-log.js'

/** A function that gives the events since it was last called, oldest first. */
export async function followLog(site) {
  await site.headersFor('admin')
  let seen = await lastEventNumber(site.app.database)
  return async () => {
    const { data } = (await site.get('/api/audit?limit=100')).json()
    const news = data.filter(({ number }) => number > seen).sort((a, b) => a.number - b.number)
    seen = news.at(-1)?.number ?? seen
    return news.map(({ type, actor, subject }) => ({ type, actor, subject }))
  }
}

export const typesOf = (events) => events.map(({ type }) => type)
