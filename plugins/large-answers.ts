import type { preSerializationHookHandler } from 'fastify'
import fp from 'fastify-plugin'
import { hasLongText, serializeGently } from '../lib/http/long-texts.js'
import { isLarge } from '../lib/large-texts.js'
import { encodeGently } from '../lib/long-text.js'

const serializeLongTexts: preSerializationHookHandler = (_request, reply, answer, done) => {
  if (!hasLongText(answer)) return done(null, answer)
  serializeGently(answer, (marked) => reply.serialize(marked) as string)
    .then(encodeGently)
    .then((bytes) => {
      // Fastify's types know only of text here, but it sends bytes as well.
      reply.serializer(() => bytes as unknown as string)
      done(null, answer)
    }, done)
}

/** Left to Fastify, megabytes of text would be escaped, encoded and written with no pause. */
export default fp(
  async (app) => {
    // A route's own hooks come last, so those of a site's plugins have had their say.
    app.addHook('onRoute', (route) => {
      const own = [route.preSerialization ?? []].flat()
      route.preSerialization = [...new Set([...own, serializeLongTexts])]
    })
    app.addHook('onSend', (_request, _reply, payload, done) => {
      if (typeof payload !== 'string' || !isLarge(payload)) done(null, payload)
      else encodeGently(payload).then((bytes) => done(null, bytes), done)
    })
  },
  { name: 'large-answers', fastify: '5.x' },
)
