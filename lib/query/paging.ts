import { invalidQuery, type QueryRules } from './parameters.js'
import type { Position } from './query.js'

export interface Paging {
  limit: number
  /** Null when a cursor says where to start. */
  page: number | null
  offset: number
  after?: Position
}

const DEFAULT_LIMIT = 10
const MAX_PAGE = 1_000_000_000

/** `order` names the sort, and `length` is how many values a position in it has. */
export function parsePaging(
  {
    limit: limitText,
    page: pageText,
    cursor,
  }: Partial<Record<'limit' | 'page' | 'cursor', string>>,
  rules: QueryRules,
  { order, length }: { order: string; length: number },
): Paging {
  const most = rules.queryItems
  const limit = countFrom('limit', limitText, most) ?? Math.min(DEFAULT_LIMIT, most)
  if (!cursor) {
    const page = countFrom('page', pageText, MAX_PAGE) ?? 1
    return { limit, page, offset: (page - 1) * limit }
  }
  if (pageText !== undefined) throw invalidQuery('page', 'cannot be used together with "cursor"')
  const [madeFor, ...after] = decodeCursor(cursor)
  if (madeFor !== order || after.length !== length) {
    throw invalidQuery('cursor', 'must be the nextCursor of a request with the same sort')
  }
  return { limit, page: null, offset: 0, after }
}

export function describePage(
  { limit, page }: Paging,
  total: number,
  order: string,
  next?: Position,
) {
  const nextCursor = next
    ? Buffer.from(JSON.stringify([order, ...next])).toString('base64url')
    : null
  return { total, page, pageCount: Math.ceil(total / limit), limit, nextCursor }
}

function countFrom(name: string, text: string | undefined, most: number): number | undefined {
  if (text === undefined) return undefined
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text)
  throw invalidQuery(name, `must be a whole number from 1 to ${most}`)
}

function decodeCursor(cursor: string): Position {
  const isPlain = (value: unknown) =>
    value === null || typeof value === 'string' || typeof value === 'number'
  try {
    const values: unknown = JSON.parse(Buffer.from(cursor, 'base64url').toString())
    return Array.isArray(values) && values.every(isPlain) ? values : []
  } catch {
    return []
  }
}
