import type { MenuItem } from '../../schemas/menu'
import { plainTextOf } from '../fields/values'
import { Outline, type TreeNode } from '../sortable/outline'

/** A menu item in the editor. `fields` has all its keys but those that give its place. */
export interface Entry extends TreeNode {
  fields: MenuItem
}

export function entryOf(id: string, parent: string | null, fields: MenuItem): Entry {
  return { id, parent, fields, title: plainTextOf(fields.title).trim() || 'Untitled' }
}

/** An id that no entry has. Themes show it, as `#menu-item-ID`. */
export function freeId(title: string, taken: ReadonlySet<string>): string {
  const stem =
    title
      .toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.join('-')
      .slice(0, 40) ?? 'item'
  // `PUT /menu/reorder` would hide an item of that name.
  let id = stem === 'reorder' ? 'reorder-1' : stem
  for (let count = 2; taken.has(id); count++) id = `${stem}-${count}`
  return id
}

/** Items with no id, or with another's, get their own. */
export function toEntries(items: MenuItem[]): Entry[] {
  const taken = new Set(items.map(({ id }) => plainTextOf(id)))
  const seen = new Set([''])
  const entries = items.map(({ parent, order, depth, hasChildren, ...fields }) => {
    if (seen.has(plainTextOf(fields.id))) fields.id = freeId(plainTextOf(fields.title), taken)
    const id = plainTextOf(fields.id)
    seen.add(id)
    taken.add(id)
    // The server puts an item at depth 0 if its parent is missing, or is part of a loop.
    return entryOf(id, depth === 0 ? null : plainTextOf(parent), fields)
  })
  // Among items that share an id, a parent can be mistaken. None may drop out of the tree for that.
  const reached = new Set(new Outline(entries).rows().map(({ node }) => node))
  return entries.map((entry) => (reached.has(entry) ? entry : { ...entry, parent: null }))
}

/** From top to bottom, which is the order that a theme with a flat menu needs. */
export function toItems(entries: Entry[]): MenuItem[] {
  const outline = new Outline(entries)
  return outline.rows().map(({ node }, place) => {
    return {
      ...node.fields,
      order: place + 1,
      parent: outline.find(node.parent)?.fields.id ?? null,
    }
  })
}

export const isSameMenu = (a: Entry[], b: Entry[]): boolean =>
  JSON.stringify(toItems(a)) === JSON.stringify(toItems(b))

/** The entries below it take its place. */
export function without(entries: Entry[], gone: Entry): Entry[] {
  const heirs = entries.filter(({ parent }) => parent === gone.id)
  return entries.flatMap((entry) => {
    if (entry.id === gone.id) return heirs.map((heir) => ({ ...heir, parent: gone.parent }))
    return heirs.includes(entry) ? [] : entry
  })
}

/** Such as "added “Shop” and removed “Blog”". */
export function describeChange(before: Entry[], after: Entry[]): string {
  const [old, current] = [new Outline(before), new Outline(after)]
  const isEdited = ({ id, fields }: Entry) =>
    JSON.stringify(old.find(id)?.fields ?? fields) !== JSON.stringify(fields)
  const deeds = Object.entries({
    added: after.filter(({ id }) => !old.find(id)),
    removed: before.filter(({ id }) => !current.find(id)),
    edited: after.filter(isEdited),
  }).flatMap(([deed, entries]) => {
    const named = entries.slice(0, 3).map(({ title }) => `“${title}”`)
    const more = entries.length > 3 ? ` and ${entries.length - 3} more` : ''
    return named.length > 0 ? `${deed} ${named.join(', ')}${more}` : []
  })
  return deeds.length > 0 ? new Intl.ListFormat('en').format(deeds) : 'moved items'
}
