import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { mediaSubject } from '../../lib/events/subjects.js'
import { FileNotFoundError, NoFileError } from '../../lib/media/errors.js'
import { parseMediaQuery } from '../../lib/media/list-query.js'
import uploads from '../../plugins/uploads.js'
import { Data, Failure, IdParams, Listed } from '../../schemas/envelope.js'
import { MediaChanges, MediaFile, MediaListQuery, TAKES_UPLOAD } from '../../schemas/media.js'
import { queryRulesOf } from '../query-rules.js'

const read = { permission: 'media:read' } as const
const write = { permission: 'media:write' } as const

/** In a scope of its own, so that no other route takes forms with files. */
const uploadRoute: FastifyPluginAsyncTypebox = async (app) => {
  await app.register(uploads)

  app.post(
    '/upload',
    {
      config: write,
      schema: {
        operationId: 'uploadMedia',
        summary: 'Store the file in the form field `file`',
        description: 'With the field `dedupe=true`, bytes that are already stored answer 200.',
        openapi: TAKES_UPLOAD,
        response: { 200: Data(MediaFile), 201: Data(MediaFile), '4xx': Failure },
      },
    },
    async (request, reply) => {
      const { file, isNew } = await app.uploads.receive(reply, 'file', async (upload) => {
        if (!upload) throw new NoFileError()
        return app.mediaStore.add(upload)
      })
      if (isNew) await app.audit.note(request, 'media.created', mediaSubject(file))
      return reply.code(isNew ? 201 : 200).send({ success: true, data: file })
    },
  )
}

export const mediaLibraryRoutes: FastifyPluginAsyncTypebox = async (app) => {
  await app.register(uploadRoute)

  app.get(
    '/',
    {
      config: read,
      schema: {
        operationId: 'listMedia',
        summary: 'List images or documents',
        querystring: MediaListQuery,
        response: { 200: Listed(MediaFile), '4xx': Failure },
      },
    },
    async ({ query }) => {
      const { files, total } = app.mediaStore.list(parseMediaQuery(query, queryRulesOf(app)))
      return { success: true, data: files, meta: { total } } as const
    },
  )

  app.put(
    '/:id',
    {
      config: write,
      schema: {
        operationId: 'updateMedia',
        summary: "Change a file's alt text or caption",
        params: IdParams,
        body: MediaChanges,
        response: { 200: Data(MediaFile), '4xx': Failure },
      },
      async preValidation({ params }) {
        if (!app.mediaStore.find(params.id)) throw new FileNotFoundError()
      },
    },
    async (request) => {
      const before = app.mediaStore.find(request.params.id)
      const data = await app.mediaStore.update(request.params.id, request.body)
      if (data.alt !== before?.alt || data.caption !== before?.caption) {
        await app.audit.note(request, 'media.updated', mediaSubject(data))
      }
      return { success: true, data } as const
    },
  )
}
