import { Type } from 'typebox'
import type { Json, JsonObject } from './json.js'

/** `{ id, title, url, order, parent, target?, class? }`, and any other keys that were stored. */
export type MenuItem = JsonObject

export const MenuItem = Type.Unsafe<MenuItem>({
  type: 'object',
  additionalProperties: true,
  description: 'id, title, url, order, parent (an id or null), target, class, depth, hasChildren',
})

export interface MenuNode {
  [key: string]: Json
  children: MenuNode[]
}
