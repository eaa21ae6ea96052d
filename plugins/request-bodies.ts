import { promisify } from 'node:util'
import formBody from '@fastify/formbody'
import { errorCodes, type FastifyRequest } from 'fastify'
import fp from 'fastify-plugin'
import { hasCode } from '../lib/errors.js'
import { discardBody } from '../lib/http/request-body.js'
import { isLarge } from '../lib/large-texts.js'
import { mebibytes } from '../lib/sizes.js'
import { letRequestsIn } from '../lib/time-slices.js'

type JsonParser = (
  request: FastifyRequest,
  text: string,
  done: (error: Error | null, body?: unknown) => void,
) => void

/** Reads JSON and flat forms, and takes an empty body for `{}`. */
export default fp(
  async (app) => {
    const bodyLimit = mebibytes(app.config.limits.bodyMb)
    const parseJson = app.getDefaultJsonParser('error', 'ignore') as JsonParser

    async function parseGently(request: FastifyRequest, text: string): Promise<unknown> {
      await letRequestsIn()
      const body: unknown = await promisify(parseJson)(request, text)
      await letRequestsIn()
      return body
    }

    app.removeAllContentTypeParsers()
    app.addContentTypeParser<string>(
      'application/json',
      { parseAs: 'string', bodyLimit },
      (request, text, done) => {
        if (text.trim() === '') done(null, {})
        else if (isLarge(text)) parseGently(request, text).then((body) => done(null, body), done)
        else parseJson(request, text, done)
      },
    )
    await app.register(formBody, { bodyLimit })
    app.addContentTypeParser('*', (request, _stream, done) => {
      const { 'content-length': length = '0', 'transfer-encoding': encoding } = request.headers
      if (request.is404 || (length === '0' && encoding === undefined)) done(null, {})
      else done(new errorCodes.FST_ERR_CTP_INVALID_MEDIA_TYPE())
    })
    app.addHook('onError', async (request, reply, error) => {
      if (!hasCode(error, 'FST_ERR_CTP_BODY_TOO_LARGE', 'FST_ERR_CTP_INVALID_MEDIA_TYPE')) return
      // Fastify would close at once, and a client that is still sending would never see why.
      const { shouldKeepAlive } = reply.raw
      if (shouldKeepAlive) reply.removeHeader('connection')
      await discardBody(request.raw, shouldKeepAlive)
    })
    app.addHook('preValidation', (request, _reply, done) => {
      if (request.body === undefined) request.body = {}
      done()
    })
  },
  { name: 'request-bodies', dependencies: ['config'], fastify: '5.x' },
)
