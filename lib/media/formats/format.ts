import type { Edit } from '../edits.js'
import type { Reader } from './reader.js'

/** An image as it is shown: upright, and one frame of it. Only an SVG can lack a size. */
export interface Dimensions {
  width?: number
  height?: number
  frames?: number
}

/** What Aerie knows of one file format. Reading past the end of a header may throw. */
export interface Format {
  name: string
  /** Matches the first bytes of such a file, read as Latin-1. */
  signature: RegExp
  /** Undefined if the file is not a sound image of this format. */
  measure?(reader: Reader): Promise<Dimensions | undefined>
  /** The edits that take out every GPS position. */
  hidePosition?(reader: Reader): Promise<Edit[]>
}
