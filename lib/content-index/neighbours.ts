export type Direction = 'older' | 'newer'

/**
 * What follows FROM, to select as `d` the public document that comes next to the one with the id
 * ?1 in its collection, going by date and then by file.
 */
export function neighbourIn(direction: Direction): string {
  const [earlier, later, order] =
    direction === 'older'
      ? ['<', '>', 'd.published_at DESC, d.path']
      : ['>', '<', 'd.published_at, d.path DESC']
  const own = (column: string) => `(SELECT ${column} FROM documents WHERE id = ?1)`
  return `documents d INDEXED BY live_by_file
    WHERE d.collection = ${own('collection')} AND d.live AND d.slug IS NOT NULL
      AND d.published_at ${earlier}= ${own('published_at')}
      AND (d.published_at ${earlier} ${own('published_at')} OR d.path ${later} ${own('path')})
    ORDER BY ${order} LIMIT 1`
}
