import fc from 'fast-check'

/** Up to `maxLength` of these parts, joined. */
export const textOf = (parts, maxLength) =>
  fc.array(fc.constantFrom(...parts), { maxLength, size: 'max' }).map((chosen) => chosen.join(''))

/** What `write` makes of one value of each part. */
export const shape = (write, ...parts) => fc.tuple(...parts).map((values) => write(...values))
