import { decodeGently } from '../large-texts.js'
import type { Connection } from '../sqlite/connection.js'
import { damaged } from '../sqlite/damage.js'
import { letRequestsIn } from '../time-slices.js'

interface Opening {
  opening: Buffer
  /** Of the whole body. */
  size: number
}

export function readOpening(connection: Connection, key: number): Opening {
  const row = connection.get<Opening>('SELECT opening, size FROM bodies WHERE key = ?', [key])
  return row ?? { opening: Buffer.alloc(0), size: 0 }
}

/** Has all the bytes before its first pause, in which a save could take them away. */
export async function readBody(connection: Connection, key: number): Promise<string> {
  const { opening, size } = readOpening(connection, key)
  if (opening.length === size) return decodeGently(opening)
  const pieces = [opening]
  for (let start = opening.length; start < size;) {
    const sql = 'SELECT bytes FROM body_pieces WHERE key = ? AND start = ?'
    const piece = connection.get<{ bytes: Buffer }>(sql, [key, start])?.bytes
    if (!piece?.length) throw damaged('a piece of a body is missing')
    pieces.push(piece)
    start += piece.length
  }
  await letRequestsIn()
  return decodeGently(Buffer.concat(pieces))
}
