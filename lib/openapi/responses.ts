import { STATUS_CODES } from 'node:http'
import { Failure } from '../../schemas/envelope.js'
import type { AnswerNotes } from '../../schemas/notes.js'
import { isPlainObject } from './components.js'
import { contentOf, type Describer } from './request.js'
import type { Response, Route } from './types.js'

const MEANINGS: Partial<Record<string, string>> = {
  401: 'The token is missing, unknown or expired',
  403: 'The caller may not do this',
  '4XX': 'Refused: `error` says why, and `details` names the fields',
  '5XX': 'The server failed, or cannot do this now',
}

export function responsesOf(
  { schema }: Route,
  isOpen: boolean,
  describer: Describer,
): Record<string, Response> {
  const notes: Partial<Record<string, AnswerNotes>> = schema.openapi?.answers ?? {}
  const listed = Object.entries(isPlainObject(schema.response) ? schema.response : {})
  const failures = [...(isOpen ? [] : ['401', '403']), '4XX', '5XX']
  const sources = new Map<string, unknown>([
    ...failures.map((status) => [status, Failure] as const),
    ...Object.entries(notes).map(([status, note]) => [status, note?.schema] as const),
    ...listed.map(([status, source]) => [status.replace(/xx$/, 'XX'), source] as const),
  ])
  // A plugin's route need not say what it answers.
  if (![...sources.keys()].some((status) => /^[23]/.test(status))) sources.set('2XX', undefined)

  const responses = [...sources].map(([status, source]): [string, Response] => {
    const { description, headers, type } = notes[status] ?? {}
    const hasBody = source !== undefined && status !== '204'
    const content = hasBody ? contentOf(source, describer, type) : type && { [type]: {} }
    return [
      status,
      {
        description: description ?? MEANINGS[status] ?? STATUS_CODES[status] ?? 'The answer',
        ...(headers && { headers: describeHeaders(headers) }),
        ...(content && { content }),
      },
    ]
  })
  return Object.fromEntries(responses.sort(([a], [b]) => (a < b ? -1 : 1)))
}

function describeHeaders(meanings: Record<string, string>): Response['headers'] {
  return Object.fromEntries(
    Object.entries(meanings).map(([name, description]) => {
      return [name, { description, schema: { type: 'string' } }]
    }),
  )
}
