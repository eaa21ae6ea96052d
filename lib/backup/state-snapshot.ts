import { existsSync } from 'node:fs'
import { DEFAULT_MIGRATION_LOCK_TABLE, DEFAULT_MIGRATION_TABLE } from 'kysely'
import { messageOf } from '../errors.js'
import { Connection, type SqlValue } from '../sqlite/connection.js'
import { refuseIfEmptied } from '../state/state-file.js'
import { parentsFirst, type Row } from './rows.js'

const quoted = (name: string) => `"${name.replaceAll('"', '""')}"`

/**
 * State as it was at one moment, while a server goes on writing to it. The tables are found by
 * asking the database, and nothing is migrated, since the server may be of another release.
 */
export class StateSnapshot {
  #isClosed = false

  private constructor(
    private readonly file: string,
    private readonly connection: Connection,
    readonly migration: string,
    /** Each comes after those that it refers to. */
    readonly tables: string[],
  ) {}

  /** Takes the same short time whatever the size. Undefined if the site has no State yet. */
  static take(file: string): StateSnapshot | undefined {
    if (!existsSync(file)) return undefined
    let connection: Connection | undefined
    try {
      refuseIfEmptied(file)
      connection = new Connection(file)
      connection.exec('begin')
      const tables = tablesOf(connection)
      const migration = tables.delete(DEFAULT_MIGRATION_TABLE) && lastMigrationOf(connection)
      tables.delete(DEFAULT_MIGRATION_LOCK_TABLE)
      if (migration) return new StateSnapshot(file, connection, migration, sort(connection, tables))
      connection.exec('commit')
      connection.close()
      return undefined
    } catch (error) {
      connection?.close()
      throw unreadable(file, error)
    }
  }

  /** One at a time: the driver's own iterator fetches a hundred, and a revision can be megabytes. */
  *rowsOf(table: string): Generator<Row> {
    try {
      const columns = namesFrom(this.connection, 'select name from pragma_table_info(?)', table)
      // The driver ends a text at its first NUL, so text crosses over as JSON.
      const cells = columns
        .map(quoted)
        .map((column) => `iif(typeof(${column}) = 'text', json_quote(${column}), ${column})`)
      const query = `select _rowid_, ${cells.join(', ')} from ${quoted(table)}
        where _rowid_ > ? order by _rowid_ limit 1`
      const statement = this.connection.prepare(query).safeIntegers().raw()
      const after = (rowid: SqlValue) =>
        statement.get([rowid]) as [bigint, ...SqlValue[]] | undefined

      for (let found = after(-Number.MAX_VALUE); found; found = after(found[0])) {
        const [, ...values] = found
        yield Object.fromEntries(columns.map((column, n) => [column, valueOf(values[n] ?? null)]))
      }
    } catch (error) {
      throw unreadable(this.file, error)
    }
  }

  /** Until then the server cannot fold its log into the file, so the log grows. */
  close(): void {
    if (this.#isClosed) return
    this.#isClosed = true
    try {
      this.connection.exec('rollback')
    } finally {
      this.connection.close()
    }
  }
}

const valueOf = (cell: SqlValue) => (typeof cell === 'string' ? (JSON.parse(cell) as string) : cell)

const unreadable = (file: string, cause: unknown) =>
  new Error(`${file} cannot be read (${messageOf(cause)})`, { cause })

function namesFrom(connection: Connection, query: string, ...values: string[]): string[] {
  return connection.all<{ name: string }>(query, values).map(({ name }) => name)
}

function tablesOf(connection: Connection): Set<string> {
  const query = `select name from sqlite_master
    where type = 'table' and name not glob 'sqlite_*' order by name`
  return new Set(namesFrom(connection, query))
}

function lastMigrationOf(connection: Connection): string | undefined {
  return namesFrom(connection, `select name from ${DEFAULT_MIGRATION_TABLE} order by name`).at(-1)
}

function sort(connection: Connection, tables: Set<string>): string[] {
  const parents = 'select "table" as name from pragma_foreign_key_list(?)'
  return parentsFirst(tables, (table) => namesFrom(connection, parents, table))
}
