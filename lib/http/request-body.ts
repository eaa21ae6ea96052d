// The raw body of a request, which goes on for as long as a client cares to send.
import type { IncomingMessage } from 'node:http'

/** How long a refusal waits for the rest of the body, by whether the connection stays open. */
const PATIENCE_MS = { keptAlive: 1000, closing: 30_000 }
/** How long a client may go on sending a body that has been refused. */
const DISCARD_MS = 120_000
const SILENCE_MS = 120_000

/**
 * Tells `count` of each chunk. If that throws, or the client falls silent, the request gives an
 * error, which ends the parsing and leaves the connection open for the answer. Returns the stop.
 * This sets the body flowing, so the parser must begin in the same tick.
 */
export function watchBody(request: IncomingMessage, count: (chunk: Buffer) => void): () => void {
  const silence = setTimeout(
    () => fail(new Error(`nothing has arrived for ${SILENCE_MS / 1000} seconds`)),
    SILENCE_MS,
  )
  function onData(chunk: Buffer): void {
    silence.refresh()
    try {
      count(chunk)
    } catch (error) {
      fail(error)
    }
  }
  function fail(error: unknown): void {
    stop()
    request.emit('error', error)
  }
  function stop(): void {
    clearTimeout(silence)
    request.off('data', onData)
  }
  request.on('data', onData)
  return stop
}

/**
 * Throws away what is left of a refused body, and resolves when the answer may go. Many clients
 * read nothing until they have sent everything, and closing on them would lose the answer.
 */
export function discardBody(request: IncomingMessage, isKeptAlive: boolean): Promise<void> {
  if (request.readableEnded || request.destroyed) return Promise.resolve()
  return new Promise((resolve) => {
    const timers = [
      setTimeout(resolve, isKeptAlive ? PATIENCE_MS.keptAlive : PATIENCE_MS.closing),
      setTimeout(() => request.destroy(), DISCARD_MS).unref(),
    ]
    function finish(): void {
      for (const timer of timers) clearTimeout(timer)
      resolve()
    }
    request.once('end', finish).once('close', finish).unpipe().resume()
  })
}
