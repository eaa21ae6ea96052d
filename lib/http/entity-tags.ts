/**
 * The tags in an If-Match or If-None-Match header, without quotes. Undefined stands for `*`.
 * A proxy that compresses makes a tag weak, so `W/` is ignored.
 */
export function entityTagsIn(header: string): string[] | undefined {
  if (header.trim() === '*') return undefined
  return header.split(',').map((tag) => tag.trim().replace(/^W\/|"/g, ''))
}
