import formBody from '@fastify/formbody'
import { errorCodes } from 'fastify'
import fp from 'fastify-plugin'
import { mebibytes } from '../lib/sizes.js'

/** Reads JSON and flat forms, and takes an empty body for `{}`. */
export default fp(
  async (app) => {
    const bodyLimit = mebibytes(app.config.limits.bodyMb)
    const parseJson = app.getDefaultJsonParser('error', 'ignore')

    app.removeAllContentTypeParsers()
    app.addContentTypeParser<string>(
      'application/json',
      { parseAs: 'string', bodyLimit },
      (request, text, done) => {
        if (text.trim() === '') done(null, {})
        else void parseJson(request, text, done)
      },
    )
    await app.register(formBody, { bodyLimit })
    app.addContentTypeParser('*', (request, _stream, done) => {
      const { 'content-length': length = '0', 'transfer-encoding': encoding } = request.headers
      if (request.is404 || (length === '0' && encoding === undefined)) done(null, {})
      else done(new errorCodes.FST_ERR_CTP_INVALID_MEDIA_TYPE())
    })
    app.addHook('preValidation', (request, _reply, done) => {
      if (request.body === undefined) request.body = {}
      done()
    })
  },
  { name: 'request-bodies', dependencies: ['config'], fastify: '5.x' },
)
