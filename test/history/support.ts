/** What the site's documents have been through so far, as `type id actor`. */
export async function documentEvents(site) {
  await site.app.source.exclusively(async (writer) => writer.refresh(['']))
  await site.app.history.catchUp()
  const rows = await site.app.database.selectFrom('events').selectAll().orderBy('number').execute()
  return rows
    .filter(({ type }) => type.startsWith('document.'))
    .map(
      ({ type, subject, actor_kind }) => `${type.slice(9)} ${JSON.parse(subject).id} ${actor_kind}`,
    )
}

export const revisionsOf = async (site, path) =>
  (await site.get(`/api/${path}/revisions`)).json().data

export const trashOf = async (site, options?) => (await site.get('/api/trash', options)).json().data
