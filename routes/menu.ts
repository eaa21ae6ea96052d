import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { Type } from 'typebox'
import { addItem, removeItem, reorderItems, replaceItems, updateItem } from '../lib/site/menu.js'
import { actorOf } from '../plugins/access.js'
import { Data, Failure, IdParams, Message } from '../schemas/envelope.js'
import { MenuItem, MenuItemChanges, MenuOrder, NewMenu, NewMenuItem } from '../schemas/menu.js'

const config = { permission: 'settings:write' } as const
const response = { 200: Message, '4xx': Failure }
const done = (message: string) => ({ success: true, message }) as const

export const menuRoutes: FastifyPluginAsyncTypebox = async (app) => {
  app.get(
    '/',
    {
      config: { permission: 'settings:read' },
      schema: {
        operationId: 'getMenu',
        summary: 'The menu, flat and in order',
        response: { 200: Data(Type.Array(MenuItem)), '4xx': Failure },
      },
    },
    async () => ({ success: true, data: app.menu.items() }) as const,
  )

  app.put(
    '/',
    {
      config,
      schema: {
        operationId: 'replaceMenu',
        summary: 'Replace the menu with a list of items',
        body: NewMenu,
        response,
      },
    },
    async (request) => {
      await app.menu.edit(() => replaceItems(request.body), actorOf(request))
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
        response: { 201: Message, '4xx': Failure },
      },
    },
    async (request, reply) => {
      await app.menu.edit((items) => addItem(items, request.body), actorOf(request))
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
        response,
      },
    },
    async (request) => {
      await app.menu.edit((items) => reorderItems(items, request.body.orderedIds), actorOf(request))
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
        response,
      },
    },
    async (request) => {
      const { params, body } = request
      await app.menu.edit((items) => updateItem(items, params.id, body), actorOf(request))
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
        response,
      },
    },
    async (request) => {
      await app.menu.edit((items) => removeItem(items, request.params.id), actorOf(request))
      return done('Menu item deleted successfully')
    },
  )
}
