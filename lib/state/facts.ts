import type { State } from './tables.js'

/** What each fact can hold. */
interface Facts {
  /** `imported` until the step that follows the import of Aether's users has completed. */
  'aether-import': 'imported' | 'completed'
  /** The digests of the tokens in first-admin links, separated by spaces. */
  'setup-token': string
  /** The highest event number when the log was last trimmed, so that none is used twice. */
  'last-event-at-trim': string
  /** JSON: how far history has followed the index. */
  'history-position': string
  /** JSON: how the last export in a cluster stands. */
  'build-report': string
}

export async function readFact<Name extends keyof Facts>(
  state: State,
  name: Name,
): Promise<Facts[Name] | undefined> {
  const query = state.selectFrom('facts').select('value').where('name', '=', name)
  return (await query.executeTakeFirst())?.value as Facts[Name] | undefined
}

export async function writeFact<Name extends keyof Facts>(
  state: State,
  name: Name,
  value: Facts[Name],
): Promise<void> {
  await state
    .insertInto('facts')
    .values({ name, value })
    .onConflict((conflict) => conflict.column('name').doUpdateSet({ value }))
    .execute()
}

/** Whether a server has ever run on this State. */
export async function wasServed(state: State): Promise<boolean> {
  return (await readFact(state, 'history-position')) !== undefined
}
