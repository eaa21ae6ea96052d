// Binding and storing megabytes is one long step. So the values go to a temporary table in pieces,
// and the statement takes them from there on another thread, where it cannot have parameters.
import type { CompiledQuery, QueryResult } from 'kysely'
import { asBuffer } from '../bytes.js'
import { bytePiecesOf, isLarge } from '../large-texts.js'
import { encodeGently } from '../long-text.js'
import type { Connection, SqlValue } from '../sqlite/connection.js'

const PREPARE = 'create temp table if not exists bound (place, piece); delete from bound'

export function isLargeWrite({ query, sql, parameters }: CompiledQuery): boolean {
  const isWrite = query.kind === 'InsertQueryNode' || query.kind === 'UpdateQueryNode'
  if (!isWrite || query.returning || !parameters.some(isLarge)) return false
  // Otherwise one of the marks stands in a literal.
  return sql.split('?').length === parameters.length + 1
}

/** Needs a transaction, and the connection to itself. */
export async function writeAside<Row>(
  connection: Connection,
  { sql, parameters }: CompiledQuery,
): Promise<QueryResult<Row>> {
  connection.exec(PREPARE)
  const expressions: string[] = []
  for (const [place, value] of parameters.entries()) {
    expressions.push(await handOver(connection, place, value as SqlValue))
  }
  await connection.execAside(sql.replaceAll('?', () => expressions.shift() ?? ''))
  const changed = connection.get<{ rows: number }>('select changes() as rows')
  await connection.execAside('delete from bound')
  return { rows: [], numAffectedRows: BigInt(changed?.rows ?? 0) }
}

/** Resolves to the SQL that gives the value back. */
async function handOver(connection: Connection, place: number, value: SqlValue): Promise<string> {
  const add = connection.prepare('insert into bound values (?, ?)')
  const from = `from bound where place = ${place}`
  if (!isLarge(value)) {
    add.run([place, value])
    return `(select piece ${from})`
  }
  const isText = typeof value === 'string'
  const bytes = isText ? await encodeGently(value) : asBuffer(value as Uint8Array)
  for await (const piece of bytePiecesOf(bytes)) add.run([place, piece])
  return `(select cast(group_concat(piece, '' order by rowid) as ${isText ? 'text' : 'blob'}) ${from})`
}
