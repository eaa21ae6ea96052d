import createError from '@fastify/error'
import type { FastifyInstance } from 'fastify'
import type { Collection } from '../lib/collections.js'

const UnknownCollectionError = createError<[name: string]>(
  'AERIE_UNKNOWN_COLLECTION',
  'There is no collection named "%s".',
  404,
)

export function findCollection({ documents }: FastifyInstance, name: string): Collection {
  const collection = documents.collections.named(name)
  if (!collection) throw new UnknownCollectionError(name)
  return collection
}
