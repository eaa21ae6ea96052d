import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import type { FastifyReply } from 'fastify'
import { Type } from 'typebox'
import { addItem, removeItem, reorderItems, replaceItems, updateItem } from '../lib/site/menu.js'
import { actorOf } from '../plugins/access.js'
import { Data, Failure, IdParams, Message } from '../schemas/envelope.js'
import { MenuItem, MenuItemChanges, MenuOrder, NewMenu, NewMenuItem } from '../schemas/menu.js'
import { checksVersion, SENDS_VERSION, sendVersion, versionsIn } from './file-versions.js'

const config = { permission: 'settings:write' } as const
const response = { 200: Message, '4xx': Failure }
const openapi = checksVersion()
const done = (message: string) => ({ success: true, message }) as const

export const menuRoutes: FastifyPluginAsyncTypebox = async (app) => {
  async function edit(reply: FastifyReply, change: (items: MenuItem[]) => MenuItem[]) {
    await app.menu.edit(change, actorOf(reply.request), versionsIn(reply.request))
    sendVersion(reply, app.menu)
  }

  app.get(
    '/',
    {
      config: { permission: 'settings:read' },
      schema: {
        operationId: 'getMenu',
        summary: 'The menu, flat and in order',
        openapi: SENDS_VERSION,
        response: { 200: Data(Type.Array(MenuItem)), '4xx': Failure },
      },
    },
    async (_request, reply) => {
      sendVersion(reply, app.menu)
      return { success: true, data: app.menu.items() } as const
    },
  )

  app.put(
    '/',
    {
      config,
      schema: {
        operationId: 'replaceMenu',
        summary: 'Replace the menu with a list of items',
        body: NewMenu,
        openapi,
        response,
      },
    },
    async (request, reply) => {
      await edit(reply, () => replaceItems(request.body))
      return done('Menu updated successfully')
    },
  )

  app.post(
    '/',
    {
      config,
      schema: {
        operationId: 'createMenuItem',
        summary: 'Add an item at the end',
        body: NewMenuItem,
        openapi: checksVersion(201),
        response: { 201: Message, '4xx': Failure },
      },
    },
    async (request, reply) => {
      await edit(reply, (items) => addItem(items, request.body))
      return reply.code(201).send(done('Menu item created successfully'))
    },
  )

  app.put(
    '/reorder',
    {
      config,
      schema: {
        operationId: 'reorderMenu',
        summary: 'Number the given items from one',
        body: MenuOrder,
        openapi,
        response,
      },
    },
    async (request, reply) => {
      await edit(reply, (items) => reorderItems(items, request.body.orderedIds))
      return done('Menu reordered successfully')
    },
  )

  app.put(
    '/:id',
    {
      config,
      schema: {
        operationId: 'updateMenuItem',
        summary: 'Merge fields into an item',
        params: IdParams,
        body: MenuItemChanges,
        openapi,
        response,
      },
    },
    async (request, reply) => {
      const { params, body } = request
      await edit(reply, (items) => updateItem(items, params.id, body))
      return done('Menu item updated successfully')
    },
  )

  app.delete(
    '/:id',
    {
      config,
      schema: {
        operationId: 'deleteMenuItem',
        summary: 'Remove an item',
        params: IdParams,
        openapi,
        response,
      },
    },
    async (request, reply) => {
      await edit(reply, (items) => removeItem(items, request.params.id))
      return done('Menu item deleted successfully')
    },
  )
}
