import type { Connection } from '../sqlite/connection.js'

export interface NotedChange {
  /** Rises with each change in this index. */
  number: number
  id: string
  /** Whether nothing happened but that its time came. */
  isByClock: boolean
}

/** Which documents may have changed, for a follower that remembers how far it has got. */
export class ChangeReader {
  #identity: string | undefined

  constructor(private readonly connection: Connection) {}

  /** Numbers mean something only within one index, and a rebuilt one has another identity. */
  identity(): string {
    const sql = "SELECT value FROM meta WHERE name = 'identity'"
    return (this.#identity ??= this.connection.get<{ value: string }>(sql)?.value ?? '')
  }

  last(): number {
    return this.connection.get<{ n: number | null }>('SELECT max(number) AS n FROM changes')?.n ?? 0
  }

  /** Differs after each change, and between indexes. */
  mark(): string {
    return `${this.identity()} ${this.last()}`
  }

  /** A document appears once, under the number of its latest change. */
  after(number: number, limit = -1): NotedChange[] {
    const rows = this.connection.all<{ number: number; id: string; by_clock: number }>(
      'SELECT * FROM changes WHERE number > ? ORDER BY number LIMIT ?',
      [number, limit],
    )
    return rows.map(({ by_clock, ...change }) => ({ ...change, isByClock: by_clock === 1 }))
  }

  numberOf(id: string): number | undefined {
    const sql = 'SELECT number FROM changes WHERE id = ?'
    return this.connection.get<{ number: number }>(sql, [id])?.number
  }
}
