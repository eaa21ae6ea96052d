import { type TSchema, Type } from 'typebox'
import { describedAs, Nullable, Open, Outlined } from './described.js'
import { Json, type JsonObject } from './json.js'

const text = Type.String()
const Id = Type.Union([text, Type.Number()])

const stated = {
  id: Id,
  title: text,
  url: text,
  parent: Nullable(Id),
  order: Type.Union([Type.Number(), text]),
  target: text,
  class: text,
}
const arranged = { ...stated, depth: Type.Integer(), hasChildren: Type.Boolean() }

/** `{ id, title, url, order, parent, target?, class? }`, and any other keys that were stored. */
export type MenuItem = JsonObject

export const MenuItem = Outlined(() =>
  Open(arranged, { title: 'MenuItem', description: 'Its keys are stored as they are sent' }),
)

export interface MenuNode {
  [key: string]: Json
  children: MenuNode[]
}

export const MenuNode: TSchema = Outlined(() =>
  Open(
    { ...arranged, children: Type.Array(MenuNode) },
    { title: 'MenuNode', required: ['children'] },
  ),
)

// Bodies are loose here, because the menu's own rules have the better error for each mistake.

const Complete = Open(stated, { title: 'NewMenuItem', required: ['id', 'title', 'url'] })

export const NewMenuItem = describedAs(Json, () => Complete)

export const NewMenu = describedAs(Json, () => Type.Array(Complete))

export const MenuItemChanges = Outlined(() => Open(stated, { examples: [{ title: 'Home' }] }))

export const MenuOrder = describedAs(Type.Object({ orderedIds: Type.Optional(Json) }), () =>
  Type.Object({ orderedIds: Type.Array(Id) }),
)
