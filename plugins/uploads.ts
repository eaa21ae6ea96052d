import multipart from '@fastify/multipart'
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import fp from 'fastify-plugin'
import { clearIncoming, withIncomingFile } from '../lib/blobs/incoming.js'
import { discardBody } from '../lib/http/request-body.js'
import { receiveUpload, type Upload } from '../lib/http/upload.js'
import { mebibytes } from '../lib/sizes.js'

export interface Uploads {
  /**
   * Streams the file in one field of the request's form to disk, and runs `use` on it, or on
   * undefined if there is none. The file is gone by the time this settles.
   */
  receive<Result>(
    reply: FastifyReply,
    field: string,
    use: (upload: Upload | undefined) => Promise<Result>,
  ): Promise<Result>
}

declare module 'fastify' {
  interface FastifyInstance {
    uploads: Uploads
  }
}

/** A host application may have registered the parser, which can be done only once. */
function shareHostParser(app: FastifyInstance): void {
  const forms = new WeakSet<FastifyRequest>()
  app.addContentTypeParser('multipart/form-data', (request, _body, done) => {
    forms.add(request)
    done(null)
  })
  // Not sooner, or the host's own hooks might read the form.
  app.addHook('preHandler', async (request) => {
    request.isMultipart = () => forms.has(request)
  })
}

/** Register this in the scope of the routes that take files: others go on refusing forms. */
export default fp(
  async (app) => {
    const maxBytes = mebibytes(app.config.maxUploadMb)
    await clearIncoming(app.ownFolder)
    if (app.hasRequestDecorator('isMultipart')) shareHostParser(app)
    else await app.register(multipart)

    app.decorate('uploads', {
      receive: ({ request, raw }, field, use) =>
        withIncomingFile(app.ownFolder, async (file) => {
          const options = { field, maxBytes, file }
          return use(request.isMultipart() ? await receiveUpload(request, options) : undefined)
        }).catch(async (error: unknown) => {
          await discardBody(request.raw, raw.shouldKeepAlive)
          throw error
        }),
    } satisfies Uploads)
  },
  { name: 'uploads', dependencies: ['config', 'own-folder'], fastify: '5.x' },
)
