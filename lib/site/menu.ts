import createError from '@fastify/error'
import type { Json, JsonObject } from '../../schemas/json.js'
import type { MenuItem, MenuNode } from '../../schemas/menu.js'
import { InvalidDataError, onField } from '../errors.js'
import { isJsonObject, withKeysSpelt } from '../json.js'
import type { JsonFileFormat } from '../source/json-file.js'

const NotAListError = createError<[]>('AERIE_MENU_NOT_A_LIST', 'Menu items must be an array', 400)
const IncompleteError = createError<[]>(
  'AERIE_MENU_ITEM_INCOMPLETE',
  'Menu item must include id, title, and url',
  400,
)
const IdTakenError = createError<[]>('AERIE_MENU_ID_TAKEN', 'Failed to create menu item', 409)
const NoItemError = createError<[action: string]>(
  'AERIE_MENU_ITEM_NOT_FOUND',
  'Failed to %s menu item',
  404,
)
const NoOrderError = createError<[]>(
  'AERIE_MENU_ORDER_MISSING',
  'orderedIds must be an array of menu item IDs',
  400,
)
const WrongOrderError = createError<[]>('AERIE_MENU_ORDER_UNKNOWN', 'Failed to reorder menu', 400)

const ITEM_KEYS = ['id', 'title', 'url', 'order', 'parent', 'target', 'class']

type MenuFile = JsonObject & { menu: MenuItem[] }

export const MENU_FILE: JsonFileFormat<MenuFile> = {
  path: 'menu.json',
  fallback: {
    menu: [
      { id: 'home', title: 'Home', url: '/', order: 1, parent: null },
      { id: 'blog', title: 'Blog', url: '/', order: 2, parent: null },
    ],
  },
  accept(json) {
    if (!isJsonObject(json)) return undefined
    const file = withKeysSpelt(json, ['menu'])
    const { menu = [] } = file
    if (!Array.isArray(menu) || !menu.every(isJsonObject)) return undefined
    return { ...file, menu: menu.map((item) => withKeysSpelt(item, ITEM_KEYS)) }
  },
  expected: 'an object whose "menu" is a list of items',
}

/** Hand-written ids can be numbers, while an id in a URL is always text. */
function idText(id: Json | undefined): string | undefined {
  return typeof id === 'string' || typeof id === 'number' ? String(id) : undefined
}

const orderOf = (item: MenuItem) => Number(item.order) || 0

/** Each item's parent. An item whose parent is missing, or that is part of a loop, has none. */
function findParents(items: MenuItem[]): Map<MenuItem, MenuItem> {
  const byId = new Map(items.toReversed().map((item) => [idText(item.id), item]))
  byId.delete(undefined)
  const parents = new Map<MenuItem, MenuItem>()
  for (const item of items) {
    const parent = byId.get(idText(item.parent))
    if (parent) parents.set(item, parent)
  }
  const reachedFrom = new Map<MenuItem, MenuItem>()
  for (const start of items) {
    let item: MenuItem | undefined = start
    for (; item && !reachedFrom.has(item); item = parents.get(item)) reachedFrom.set(item, start)
    // Meeting this walk's own trail means that `item` is on a loop: cut every link of it.
    if (!item || reachedFrom.get(item) !== start) continue
    for (let next = parents.get(item); next; item = next, next = parents.get(item)) {
      parents.delete(item)
    }
  }
  return parents
}

/** The flat menu in its order, with a true `depth` and `hasChildren` on each item. */
export function arrangeMenu(items: MenuItem[]): MenuItem[] {
  const parents = findParents(items)
  const withChildren = new Set(parents.values())
  return items
    .toSorted((a, b) => orderOf(a) - orderOf(b))
    .map((item) => {
      let depth = 0
      for (let above = parents.get(item); above; above = parents.get(above)) depth++
      return { ...item, hasChildren: withChildren.has(item), depth }
    })
}

/** The arranged menu as a tree. */
export function menuTree(items: MenuItem[]): MenuNode[] {
  const nodes = items.map((item): MenuNode => ({ ...item, children: [] }))
  const parents = findParents(nodes) as Map<MenuNode, MenuNode>
  for (const node of nodes) parents.get(node)?.children.push(node)
  return nodes.filter((node) => !parents.has(node))
}

export function replaceItems(items: Json): MenuItem[] {
  if (!Array.isArray(items)) throw new NotAListError()
  if (items.every(isJsonObject)) return items
  throw onField('menu', new InvalidDataError(), 'Each menu item must be an object.')
}

export function addItem(items: MenuItem[], item: Json): MenuItem[] {
  if (!isJsonObject(item) || !idText(item.id) || !item.title || !item.url) {
    throw new IncompleteError()
  }
  if (items.some(({ id }) => idText(id) === idText(item.id))) throw new IdTakenError()
  const highest = items.reduce((order, other) => Math.max(order, orderOf(other)), 0)
  return [...items, { ...item, order: highest + 1, parent: item.parent ?? null }]
}

/** An item keeps its id, since its children refer to it. */
export function updateItem(items: MenuItem[], id: string, fields: JsonObject): MenuItem[] {
  const target = items.find((item) => idText(item.id) === id)
  if (!target) throw new NoItemError('update')
  return items.map((item) => (item === target ? { ...item, ...fields, id: item.id ?? id } : item))
}

export function removeItem(items: MenuItem[], id: string): MenuItem[] {
  const others = items.filter((item) => idText(item.id) !== id)
  if (others.length === items.length) throw new NoItemError('delete')
  return others.map((item) => (idText(item.parent) === id ? { ...item, parent: null } : item))
}

export function reorderItems(items: MenuItem[], orderedIds: Json | undefined): MenuItem[] {
  if (!Array.isArray(orderedIds)) throw new NoOrderError()
  const known = new Set(items.map((item) => idText(item.id)))
  const orders = new Map(orderedIds.map((id, index) => [idText(id), index + 1]))
  if ([...orders.keys()].some((id) => id === undefined || !known.has(id))) {
    throw new WrongOrderError()
  }
  return items.map((item) => {
    const order = orders.get(idText(item.id))
    return order ? { ...item, order } : item
  })
}
