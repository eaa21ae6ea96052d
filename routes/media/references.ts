import createError from '@fastify/error'
import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import type { FastifyRequest } from 'fastify'
import { Type } from 'typebox'
import { titleOf } from '../../lib/content-index/stored-document.js'
import { FileNotFoundError } from '../../lib/media/errors.js'
import type { Wording } from '../../lib/references/body.js'
import type { Target } from '../../lib/references/mentions.js'
import { textSetting } from '../../lib/site/settings.js'
import { actorOf, requirePermission } from '../../plugins/access.js'
import type { Reference } from '../../plugins/media-references.js'
import mediaRemoval from '../../plugins/media-removal.js'
import { Flag } from '../../schemas/described.js'
import { Failure, IdParams, Success } from '../../schemas/envelope.js'
import { MediaFile } from '../../schemas/media.js'
import { References, Reworded, Rewording } from '../../schemas/references.js'

const ItemNotFoundError = createError<[]>('AERIE_FILE_NOT_FOUND', 'Media item not found', 404)

function describe({ document, referenceType }: Reference, withDetails: boolean) {
  const { id, slug, fields, collection } = document
  const reference = { id, title: titleOf(document), type: collection.type, referenceType }
  if (!withDetails) return reference
  const [status, createdAt, updatedAt, excerpt = ''] = [
    'status',
    'createdAt',
    'updatedAt',
    'excerpt',
  ].map((key) => textSetting(fields, key))
  return { ...reference, slug, status, createdAt, updatedAt, excerpt }
}

/** The routes of one file that also read or change documents, and so may need a second permission. */
export const mediaReferenceRoutes: FastifyPluginAsyncTypebox = async (app) => {
  await app.register(mediaRemoval)
  const { mediaStore, mediaReferences } = app

  function fileWith(id: string, NotFound: new () => Error = FileNotFoundError): MediaFile {
    const file = mediaStore.find(id)
    if (!file) throw new NotFound()
    return file
  }

  function targetOf({ id, url }: MediaFile, { host }: FastifyRequest): Target {
    const ownUrls = [app.config.publicUrl, textSetting(app.settings.get(), 'siteUrl')]
    const hosts = ownUrls.flatMap((own) => (own && URL.canParse(own) ? new URL(own).host : []))
    return { id, url, hosts: [...hosts, host.toLowerCase()] }
  }

  async function referencesTo(target: Target, withDetails = false) {
    const references = (await mediaReferences.find(target)).map((each) =>
      describe(each, withDetails),
    )
    return { referenced: references.length > 0, references }
  }

  app.get(
    '/:id',
    {
      config: { permission: 'media:read' },
      schema: {
        operationId: 'getMedia',
        summary: 'One file, and on request the documents that use it',
        params: IdParams,
        querystring: Type.Object({
          checkReferences: Flag(
            'Adds the documents that use it. A token also needs `content:read`',
          ),
          includeDetails: Flag('Says more of each of them'),
        }),
        response: {
          200: Success({ data: MediaFile, ...Type.Partial(Type.Object(References)).properties }),
          '4xx': Failure,
        },
      },
    },
    async (request) => {
      const checks = request.query.checkReferences === 'true'
      if (checks) requirePermission(request, 'content:read')
      const data = fileWith(request.params.id)
      const withDetails = request.query.includeDetails === 'true'
      return {
        success: true as const,
        data,
        ...(checks && (await referencesTo(targetOf(data, request), withDetails))),
      }
    },
  )

  app.get(
    '/:id/references',
    {
      config: { permission: 'media:read' },
      schema: {
        operationId: 'listMediaReferences',
        summary: 'The documents that use a file',
        params: IdParams,
        openapi: { alsoNeeds: 'content:read' },
        response: { 200: Success({ ...References, file: MediaFile }), '4xx': Failure },
      },
    },
    async (request) => {
      requirePermission(request, 'content:read')
      const file = fileWith(request.params.id)
      return { success: true as const, ...(await referencesTo(targetOf(file, request))), file }
    },
  )

  app.delete(
    '/:id',
    {
      config: { permission: 'media:write' },
      schema: {
        operationId: 'deleteMedia',
        summary: 'Move a file to the trash, and on request take it out of the documents',
        params: IdParams,
        querystring: Type.Object({
          clean: Flag('Takes it out of the documents. A token also needs `content:write`'),
        }),
        response: {
          200: Success({ referencesFound: Type.Integer(), referencesRemoved: Type.Integer() }),
          '4xx': Failure,
        },
      },
    },
    async (request) => {
      const cleans = request.query.clean === 'true'
      if (cleans) requirePermission(request, 'content:write')
      const file = fileWith(request.params.id)
      const [target, actor] = [targetOf(file, request), actorOf(request)]
      if (cleans) {
        const { found, changed } = await app.mediaRemoval.cleanAndDiscard(file, target, actor)
        return { success: true as const, referencesFound: found, referencesRemoved: changed }
      }
      const referencesFound = (await mediaReferences.find(target)).length
      await app.trash.discardUpload(file, actor)
      return { success: true as const, referencesFound, referencesRemoved: 0 }
    },
  )

  app.post(
    '/:id/propagate-metadata',
    {
      config: { permission: 'media:write' },
      schema: {
        operationId: 'propagateMediaMetadata',
        summary: "Set a file's alt text and caption wherever it is used",
        params: IdParams,
        body: Rewording,
        openapi: { alsoNeeds: 'content:write' },
        response: { 200: Success(Reworded), '4xx': Failure },
      },
    },
    async (request) => {
      requirePermission(request, 'content:write')
      const { oldAlt, newAlt, oldCaption, newCaption } = request.body
      const wording: Wording = {}
      if (typeof newAlt === 'string' && newAlt !== oldAlt) wording.alt = newAlt
      if (typeof newCaption === 'string' && newCaption !== oldCaption) wording.caption = newCaption
      const updates = { altUpdates: 'alt' in wording, captionUpdates: 'caption' in wording }
      if (!updates.altUpdates && !updates.captionUpdates) {
        return { success: true as const, updatedCount: 0, message: 'No changes to propagate' }
      }

      const file = fileWith(request.params.id, ItemNotFoundError)
      const { found, changed } = await mediaReferences.reword(
        targetOf(file, request),
        wording,
        actorOf(request),
      )
      const message =
        found > 0 ? `Updated metadata in ${changed} references` : 'No references found to update'
      return { success: true as const, updatedCount: changed, ...updates, message }
    },
  )
}
