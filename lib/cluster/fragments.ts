import { sql } from 'kysely'

/** The database's clock, on which all nodes agree. */
export const NOW_US = sql<number>`(extract(epoch from clock_timestamp()) * 1000000)::bigint`

export const isAnyOf = (column: string, texts: string[]) =>
  sql<boolean>`${sql.ref(column)} = any(${texts}::text[])`

/** `0` is the character after `/`. */
export const isAtOrBelow = (path: string) =>
  path === ''
    ? sql<boolean>`true`
    : sql<boolean>`(path = ${path} or (path > ${`${path}/`} and path < ${`${path}0`}))`
