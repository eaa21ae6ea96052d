import { PassThrough, type Readable } from 'node:stream'

/**
 * A download that goes on where it broke off, for as long as each try brings something. A visitor
 * who pauses a video leaves the store's connection idle, and either end may then close it.
 * `reopen` gives the bytes from an offset on. `explain` words the failure of a try that brought none.
 */
export function resumedDownload(
  first: Readable,
  reopen: (offset: number) => Promise<Readable>,
  explain: (cause: unknown) => Error,
): Readable {
  // The reader learns of a failure that came before it did.
  const output = new PassThrough().on('error', () => undefined)
  let offset = 0

  function follow(body: Readable): void {
    if (output.destroyed) return void body.destroy()
    const begunAt = offset
    const abandon = () => body.destroy()
    output.once('close', abandon)
    body.on('data', (chunk: Buffer) => (offset += chunk.length)).pipe(output)
    body.on('error', (cause) => {
      body.removeAllListeners('data').unpipe(output)
      output.off('close', abandon)
      if (output.destroyed || offset === begunAt) output.destroy(explain(cause))
      else reopen(offset).then(follow, (error: unknown) => output.destroy(error as Error))
    })
  }
  follow(first)
  return output
}
