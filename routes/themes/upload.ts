import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { Type } from 'typebox'
import { themeSubject } from '../../lib/events/subjects.js'
import { NoPackageError, NotZipError } from '../../lib/themes/errors.js'
import { titleOf } from '../../lib/themes/theme.js'
import uploads from '../../plugins/uploads.js'
import { Failure, Success } from '../../schemas/envelope.js'
import { TAKES_PACKAGE, Theme } from '../../schemas/theme.js'

export const uploadRoute: FastifyPluginAsyncTypebox = async (app) => {
  await app.register(uploads)

  app.post(
    '/upload',
    {
      config: { permission: 'themes:write' },
      schema: {
        operationId: 'uploadTheme',
        summary: 'Install the zip in the form field `theme`',
        openapi: TAKES_PACKAGE,
        response: { 201: Success({ data: Theme, message: Type.String() }), '4xx': Failure },
      },
    },
    async (request, reply) => {
      const data = await app.uploads.receive(reply, 'theme', async (upload) => {
        if (!upload) throw new NoPackageError()
        const { file, name, type } = upload
        if (type !== 'application/zip' && !/\.zip$/i.test(name)) throw new NotZipError()
        return app.themeValidator.withPackage({ file }, (checked) => app.themes.install(checked))
      })
      await app.audit.note(request, 'theme.installed', themeSubject(data))
      const message = `Theme "${titleOf(data)}" has been installed successfully`
      return reply.code(201).send({ success: true, data, message })
    },
  )
}
