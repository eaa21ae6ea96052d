import type { FastifyRequest } from 'fastify'
import { fieldsOf } from '../lib/accounts/fields.js'

interface Shapes {
  lists?: string[]
  flags?: string[]
}

/** A `preValidation` hook for what a form cannot say: that a field is a list of one, or a boolean. */
export function reshapeForm({ lists = [], flags = [] }: Shapes) {
  return async ({ body, headers }: FastifyRequest): Promise<void> => {
    if (!/^application\/x-www-form-urlencoded/i.test(headers['content-type'] ?? '')) return
    const fields = fieldsOf(body)
    for (const [name, value] of Object.entries(fields)) {
      if (lists.includes(name)) fields[name] = [value].flat()
      if (flags.includes(name) && (value === 'true' || value === 'false')) {
        fields[name] = value === 'true'
      }
    }
  }
}
