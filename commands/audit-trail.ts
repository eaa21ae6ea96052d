import type { FastifyInstance } from 'fastify'
import { SHELL } from '../lib/events/actors.js'
import type { EventType } from '../schemas/event.js'
import type { JsonObject } from '../schemas/json.js'

/** Adds State and the audit log to a command's app. An event that is lost is a warning. */
export async function openAuditTrail(app: FastifyInstance): Promise<void> {
  const log = { error: (_details: object, message: string) => console.error(`${message}.`) }
  await app.register(import('../plugins/database.js'))
  await app.register(import('../plugins/events.js'), { log })
}

export function note(app: FastifyInstance, type: EventType, subject: JsonObject): Promise<void> {
  return app.events.report({ type, actor: SHELL, subject })
}
