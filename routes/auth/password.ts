import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import type { FastifyRequest } from 'fastify'
import { credentialIn } from '../../lib/accounts/credentials.js'
import { PasswordFieldsError, WrongPasswordError } from '../../lib/accounts/errors.js'
import { checkPassword, fieldsOf, isEmpty } from '../../lib/accounts/fields.js'
import { onField } from '../../lib/errors.js'
import { userOf } from '../../plugins/access.js'
import { LOCKED_OUT, PasswordChange } from '../../schemas/auth.js'
import { Done, Failure } from '../../schemas/envelope.js'
import { note } from './signing-in.js'

/** Runs before the schema, whose "Invalid data" is for when no other error fits. */
async function checkPasswordChange({ body }: FastifyRequest): Promise<void> {
  const { currentPassword, newPassword } = fieldsOf(body)
  if (isEmpty(currentPassword) || isEmpty(newPassword)) throw new PasswordFieldsError()
  if (typeof newPassword === 'string') checkPassword(newPassword, 'newPassword')
}

export const passwordRoutes: FastifyPluginAsyncTypebox = async (app) => {
  app.post(
    '/password',
    {
      config: { permission: 'account' },
      schema: {
        operationId: 'changePassword',
        summary: "Change the caller's password, and end their other sessions",
        body: PasswordChange,
        openapi: { answers: { 429: LOCKED_OUT } },
        response: { 200: Done, '4xx': Failure },
      },
      preValidation: checkPasswordChange,
    },
    async (request, reply) => {
      const user = userOf(request)
      const keepSession = credentialIn(request, app.config)?.token
      const { currentPassword, newPassword } = request.body
      const verified = await app.passwordGuard.check(reply, user, currentPassword)
      if (!verified) throw onField('currentPassword', new WrongPasswordError())
      await app.users.setPassword(user.id, newPassword, { verified, keepSession })
      await note(request, 'auth.password_changed', user)
      return { success: true as const }
    },
  )
}
