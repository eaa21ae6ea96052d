import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { Type } from 'typebox'
import { decodeText } from '../../lib/text/decode.js'
import { actorOf } from '../../plugins/access.js'
import { DocAnswer, REPLACES_VERSION } from '../../schemas/document.js'
import { Data, Failure } from '../../schemas/envelope.js'
import { Revision, RevisionSummary } from '../../schemas/history.js'
import type { MountOptions } from './mount.js'
import { announce, sendSaved } from './saving.js'
import { ifUnchanged } from './versions.js'

const config = { permission: 'content:read' } as const

export const revisionRoutes: FastifyPluginAsyncTypebox<MountOptions> = async (app, { mount }) => {
  const { history, documents } = app
  const params = mount.params({ id: Type.String(), number: Type.Integer() })

  app.get(
    '/:id/revisions',
    {
      config,
      schema: {
        operationId: 'listRevisions',
        summary: `The revisions of a ${mount.one}, newest first`,
        params: mount.idParams,
        response: { 200: Data(Type.Array(RevisionSummary)), '4xx': Failure },
      },
    },
    async (request) => {
      const data = await history.list(mount.collectionOf(request), request.params.id)
      return { success: true, data } as const
    },
  )

  app.get(
    '/:id/revisions/:number',
    {
      config,
      schema: {
        operationId: 'getRevision',
        summary: `Read a revision of a ${mount.one}`,
        params,
        response: { 200: Data(Revision), '4xx': Failure },
      },
    },
    async (request) => {
      const [collection, { id, number }] = [mount.collectionOf(request), request.params]
      const { path, bytes, ...summary } = await history.read(collection, id, number)
      const text = decodeText(bytes)
      const { fields = null, body = null } =
        (await documents.tryToRead({ path, bytes }, collection)) ?? {}
      const data = { ...summary, text, metadata: fields, content: body }
      return { success: true, data } as const
    },
  )

  app.post(
    '/:id/revisions/:number/restore',
    {
      config: { permission: 'content:write' },
      schema: {
        operationId: 'restoreRevision',
        summary: `Give a ${mount.one} the text of a revision`,
        description: 'Its slug, status, publish date and place in the tree stay as they are.',
        params,
        openapi: REPLACES_VERSION,
        response: { 200: DocAnswer, '4xx': Failure },
      },
    },
    async (request, reply) => {
      const [collection, { id, number }] = [mount.collectionOf(request), request.params]
      const earlier = await history.read(collection, id, number)
      const lastReadable = (digest: string) => history.lastReadable(id, digest)
      const options = { lastReadable, actor: actorOf(request) }
      const saved = await ifUnchanged(request, collection, id, (startedFrom) =>
        documents.write.restore(collection, id, earlier, { ...options, startedFrom }),
      )
      await announce(app, 'updated', saved)
      await sendSaved(reply, saved)
    },
  )
}
