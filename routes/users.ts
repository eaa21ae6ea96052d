import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { Type } from 'typebox'
import { credentialIn } from '../lib/accounts/credentials.js'
import { OwnAccountError, UserFieldsError } from '../lib/accounts/errors.js'
import { checkPasswordAndRole, fieldsOf, isBlank, isEmpty } from '../lib/accounts/fields.js'
import { authSubject, changedFields, userSubject } from '../lib/events/subjects.js'
import { userOf } from '../plugins/access.js'
import { Data, Done, Failure, IdParams } from '../schemas/envelope.js'
import { NewUser, User, UserChanges } from '../schemas/user.js'

const READ = { permission: 'users:manage' } as const
const CHANGE = { permission: 'users:manage', confirmPassword: true } as const

const oneUser = { 200: Data(User), '4xx': Failure }

/** `preValidation` holds the errors that come before the schema's "Invalid data". */
export const userRoutes: FastifyPluginAsyncTypebox = async (app) => {
  app.get(
    '/me',
    {
      config: { permission: 'account' },
      schema: { operationId: 'getOwnUser', summary: 'The signed-in user', response: oneUser },
    },
    async (request) => ({ success: true as const, data: userOf(request) }),
  )

  app.get(
    '/',
    {
      config: READ,
      schema: {
        operationId: 'listUsers',
        summary: 'The users, oldest first',
        response: { 200: Data(Type.Array(User)), '4xx': Failure },
      },
    },
    async () => ({ success: true as const, data: await app.users.list() }),
  )

  app.get(
    '/:id',
    {
      config: READ,
      schema: { operationId: 'getUser', summary: 'One user', params: IdParams, response: oneUser },
    },
    async ({ params }) => ({ success: true as const, data: await app.users.get(params.id) }),
  )

  app.post(
    '/',
    {
      config: CHANGE,
      schema: {
        operationId: 'createUser',
        summary: 'Create a user',
        body: NewUser,
        response: { 201: Data(User), '4xx': Failure },
      },
      async preValidation({ body }) {
        const { username, email, password, role } = fieldsOf(body)
        if (isBlank(username) || isBlank(email) || isEmpty(password)) throw new UserFieldsError()
        checkPasswordAndRole({ password, role })
      },
    },
    async (request, reply) => {
      const user = await app.users.create(request.body)
      await app.audit.note(request, 'user.created', userSubject(user))
      return reply.code(201).send({ success: true, data: user })
    },
  )

  app.put(
    '/:id',
    {
      config: CHANGE,
      schema: {
        operationId: 'updateUser',
        summary: "Change a user's name, email, role or password",
        params: IdParams,
        body: UserChanges,
        response: oneUser,
      },
      async preValidation({ params, body }) {
        await app.users.get(params.id)
        checkPasswordAndRole(fieldsOf(body))
      },
    },
    async (request) => {
      const keepSession = credentialIn(request, app.config)?.token
      const before = await app.users.get(request.params.id)
      const user = await app.users.update(before.id, request.body, { keepSession })
      const changed = changedFields(before, user)
      if (changed.length > 0) {
        await app.audit.note(request, 'user.updated', { ...userSubject(user), changed })
      }
      if (request.body.password) {
        await app.audit.note(request, 'auth.password_changed', authSubject(user, request.ip))
      }
      return { success: true as const, data: user }
    },
  )

  app.delete(
    '/:id',
    {
      config: CHANGE,
      schema: {
        operationId: 'deleteUser',
        summary: 'Delete a user, and end their sessions',
        params: IdParams,
        response: { 200: Done, '4xx': Failure },
      },
    },
    async (request) => {
      if (request.params.id === userOf(request).id) throw new OwnAccountError()
      const user = await app.users.remove(request.params.id)
      await app.audit.note(request, 'user.deleted', userSubject(user))
      return { success: true as const }
    },
  )
}
