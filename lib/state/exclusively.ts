import type { State } from './tables.js'

/**
 * Runs `work` in a transaction that no other holder of `lock`, in any process, overlaps.
 * Inside, query only through the `State` passed in: SQLite has one connection, and this holds it.
 */
export function exclusively<Result>(
  state: State,
  lock: string,
  work: (transaction: State) => Promise<Result>,
): Promise<Result> {
  return state.transaction().execute(async (transaction) => {
    // Writing a row keeps it locked until the transaction ends.
    await transaction
      .insertInto('locks')
      .values({ name: lock })
      .onConflict((conflict) => conflict.column('name').doUpdateSet({ name: lock }))
      .execute()
    return work(transaction)
  })
}
