import Database from 'libsql/promise'
import type { SqlValue } from './connection.js'

export interface Statement<Row = never> {
  run(values: SqlValue[]): { changes: number; lastInsertRowid: number }
  get(values: SqlValue[]): Row | undefined
}

/** A connection for a long transaction: heavy statements run off the event loop. */
export class BackgroundConnection {
  readonly #database: Database
  #running: Promise<void> | undefined

  constructor(file: string) {
    this.#database = new Database(file, { timeout: 5000 })
  }

  /** The statement itself runs synchronously, and is meant for single rows. */
  prepare<Row = never>(sql: string): Promise<Statement<Row>> {
    return this.#database.prepare(sql) as Promise<Statement<Row>>
  }

  /** Runs on another thread. Use the connection for nothing else until it is done. */
  async exec(sql: string): Promise<void> {
    await (this.#database.exec(sql) as Promise<unknown>)
  }

  /** Lets the caller go on while `work` uses the connection. Await `idle` before the next use. */
  leaveRunning(work: Promise<void>): void {
    this.#running = work
    work.catch(() => undefined)
  }

  /** Waits for what was left running, and rejects, once, if that failed. */
  async idle(): Promise<void> {
    const running = this.#running
    this.#running = undefined
    await running
  }

  close(): void {
    this.#database.close()
  }
}
