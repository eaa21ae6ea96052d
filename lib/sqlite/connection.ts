import Database from 'libsql'
import AsyncDatabase from 'libsql/promise'
import { LRUCache } from 'lru-cache'

/** What libsql can bind. It binds every number as a float, and aborts on a boolean. */
export type SqlValue = string | number | bigint | Buffer | null

/** A synchronous SQLite connection that prepares each statement once. */
export class Connection {
  #database: Database.Database
  // A prepared statement holds native memory that the collector does not see, so they are reused.
  readonly #statements = new LRUCache<string, Database.Statement>({ max: 256 })

  /** `timeout` is how many milliseconds to wait for another process's lock. */
  constructor(
    private readonly file: string,
    private readonly timeout = 5000,
  ) {
    this.#database = new Database(file, { timeout })
  }

  /** Goes over to the file that now has the name. */
  reopen(): void {
    this.close()
    this.#database = new Database(this.file, { timeout: this.timeout })
  }

  prepare(sql: string): Database.Statement {
    let statement = this.#statements.get(sql)
    if (!statement) this.#statements.set(sql, (statement = this.#database.prepare(sql)))
    return statement
  }

  exec(sql: string): void {
    this.#database.exec(sql)
  }

  /** `exec` on another thread. Use the connection for nothing else until it is done. */
  async execAside(sql: string): Promise<void> {
    // libsql's two classes wrap the same native connection, and only this one can leave the thread.
    await (AsyncDatabase.prototype.exec.call(this.#database, sql) as Promise<unknown>)
  }

  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- names the row
  get<Row>(sql: string, values: SqlValue[] = []): Row | undefined {
    return this.prepare(sql).get(values) as Row | undefined
  }

  all<Row>(sql: string, values: SqlValue[] = []): Row[] {
    return this.prepare(sql).all(values) as Row[]
  }

  close(): void {
    this.#statements.clear()
    this.#database.close()
  }
}
