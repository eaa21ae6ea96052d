import type { Actor } from '../../schemas/event.js'

export const DISK: Actor = { kind: 'disk' }
export const CLOCK: Actor = { kind: 'clock' }
export const SHELL: Actor = { kind: 'shell' }
export const PLUGIN: Actor = { kind: 'plugin' }
export const VISITOR: Actor = { kind: 'visitor' }

export interface ActorColumns {
  actor_kind: Actor['kind']
  actor_name: string | null
}

/** Text as State can hold it: SQLite's driver cuts it at a NUL, and PostgreSQL refuses one. */
export const storable = (text: string): string => text.toWellFormed().replaceAll('\0', '\uFFFD')

export function actorColumns({ kind, name }: Actor): ActorColumns {
  return { actor_kind: kind, actor_name: name === undefined ? null : storable(name) }
}

export function actorIn({ actor_kind: kind, actor_name: name }: ActorColumns): Actor {
  return name === null ? { kind } : { kind, name }
}
