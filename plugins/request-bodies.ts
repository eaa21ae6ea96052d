import formBody from '@fastify/formbody'
import { errorCodes, type FastifySchemaCompiler } from 'fastify'
import fp from 'fastify-plugin'
import { type TSchema, Type } from 'typebox'
import { Compile } from 'typebox/compile'
import { Value } from 'typebox/value'
import { mebibytes } from '../lib/sizes.js'

/** A body is never coerced. A URL holds only text, which is converted if its schema wants more. */
const compileValidator: FastifySchemaCompiler<TSchema> = ({ schema, httpPart }) => {
  const validator = Compile(schema)
  const wantsOnlyText =
    Type.IsObject(schema) && Object.values(schema.properties).every(Type.IsString)
  return (given) => {
    const value: unknown =
      httpPart === 'body' || wantsOnlyText ? given : Value.Convert(schema, given)
    return validator.Check(value) ? { value } : { error: validator.Errors(value) }
  }
}

/** Reads JSON and flat forms, takes an empty body for `{}`, and validates with TypeBox. */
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

    app.setValidatorCompiler(compileValidator)
  },
  { name: 'request-bodies', dependencies: ['config'], fastify: '5.x' },
)
