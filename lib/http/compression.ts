import { promisify } from 'node:util'
import { brotliCompress, constants, gzip } from 'node:zlib'

export type Encoding = 'br' | 'gzip'

/** The encoding that an Accept-Encoding header prefers, Brotli winning a tie. */
export function chooseEncoding(header: string | undefined): Encoding | undefined {
  if (!header) return undefined
  const weights = new Map<string, number>()
  for (const choice of header.toLowerCase().split(',')) {
    const [name = '', weight = '1'] = choice.split(/;\s*q=/)
    weights.set(name.trim(), Number(weight))
  }
  const [br = 0, gzipped = 0] = ['br', 'gzip'].map((name) => weights.get(name) ?? weights.get('*'))
  if (br > 0 && br >= gzipped) return 'br'
  return gzipped > 0 ? 'gzip' : undefined
}

export function compress(bytes: Buffer | string, encoding: Encoding): Promise<Buffer> {
  if (encoding === 'gzip') return promisify(gzip)(bytes)
  // The default quality takes many times as long, for a few percent.
  const params = {
    [constants.BROTLI_PARAM_QUALITY]: 4,
    [constants.BROTLI_PARAM_SIZE_HINT]: bytes.length,
  }
  return promisify(brotliCompress)(bytes, { params })
}
