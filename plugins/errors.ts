import { STATUS_CODES } from 'node:http'
import createError from '@fastify/error'
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify'
import fp from 'fastify-plugin'
import { asDiskError } from '../lib/disk/faults.js'
import {
  type ErrorAnswer,
  hasCode,
  InvalidDataError,
  isForCaller,
  withAnswer,
} from '../lib/errors.js'
import { describeFaults } from '../lib/schema-faults.js'
import { isDamage } from '../lib/sqlite/damage.js'

const TooLargeError = createError<[]>('AERIE_BODY_TOO_LARGE', 'Request Entity Too Large', 413)
const MediaTypeError = createError<[]>('AERIE_MEDIA_TYPE', 'Unsupported Media Type', 415)
const InternalError = createError<[]>('AERIE_INTERNAL', 'Internal server error', 500)
const RefusalError = createError<[statusText: string]>('AERIE_REFUSED', '%s', 400)
const IndexDamagedError = createError<[]>(
  'AERIE_INDEX_REBUILDING',
  'The index was damaged, and is being rebuilt. Try again shortly.',
  503,
)

type Answerable = FastifyError & { answer?: ErrorAnswer }

/** Our own errors speak for themselves. Any other is told without its internals. */
function translate(error: Answerable, request: FastifyRequest): Answerable {
  if (error.validation) {
    const details = describeFaults(error.validation).map((problem) => ({ ...problem }))
    return withAnswer(new InvalidDataError(), { fields: { details } })
  }
  if (hasCode(error, 'FST_ERR_CTP_BODY_TOO_LARGE')) {
    const message = `A request body may have at most ${request.server.config.limits.bodyMb} MiB.`
    return withAnswer(new TooLargeError(), { fields: { message } })
  }
  if (hasCode(error, 'FST_ERR_CTP_INVALID_MEDIA_TYPE')) return new MediaTypeError()
  if (isForCaller(error)) return error
  const diskError = asDiskError(error)
  if (diskError) return diskError
  if (isDamage(error)) return withAnswer(new IndexDamagedError(), { headers: { 'retry-after': 1 } })

  const isMalformed = error.statusCode === 400 || hasCode(error, 'FST_ERR_MAX_PARAM_LENGTH')
  if (isMalformed) return new InvalidDataError()
  const { statusCode = 500, headers } = error as Answerable & Pick<ErrorAnswer, 'headers'>
  if (statusCode < 400 || statusCode >= 500) return new InternalError()
  // A library's or a plugin's refusal, such as a range beyond the end of a file.
  const refusal = Object.assign(new RefusalError(STATUS_CODES[statusCode] ?? 'Refused'), {
    statusCode,
  })
  return withAnswer(refusal, { headers })
}

/** Shapes every failure as `{ success: false, error, code }`. */
export function sendError(cause: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  const { statusCode = 500, message, code, answer } = translate(cause, request)
  if (statusCode >= 500) request.log.error({ err: cause, url: request.url }, 'Request failed')
  void reply
    .code(statusCode)
    .headers(answer?.headers ?? {})
    .type('application/json; charset=utf-8')
    .send({ success: false, error: message, code, ...answer?.fields })
}

export default fp(
  async (app) => {
    app.setErrorHandler(sendError)
  },
  { name: 'errors', dependencies: ['config'], fastify: '5.x' },
)
