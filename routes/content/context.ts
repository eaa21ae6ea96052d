import createError from '@fastify/error'
import type { FastifyRequest } from 'fastify'
import { type Collection, collectionNamed } from '../../lib/collections.js'
import type { ItemSources } from '../../lib/content-api/item.js'
import { Links } from '../../lib/content-api/links.js'
import { type Answer, jsonAnswer } from '../../lib/http/answer.js'

// What every route of the content API shares.

export const config = { permission: 'content:public' } as const

export const answerWith = (data: object): Answer => jsonAnswer({ success: true, data })

const UnknownCollectionError = createError<[name: string]>(
  'AERIE_UNKNOWN_COLLECTION',
  'There is no collection named "%s".',
  404,
)

export function findCollection(name: string): Collection {
  const collection = collectionNamed(name)
  if (!collection) throw new UnknownCollectionError(name)
  return collection
}

export function sourcesFor({ server, protocol, host }: FastifyRequest): ItemSources {
  const { publicUrl, basePath } = server.config
  const origin = publicUrl ? new URL(publicUrl).origin : `${protocol}://${host}`
  const links = new Links(origin, basePath, {
    urlOfId: (id) => server.mediaStore.find(id)?.url,
    describeImage: (url) => server.images.describe(url),
  })
  return { index: server.documents.index, markdown: server.markdown, links }
}
