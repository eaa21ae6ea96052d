import type { Field, FieldType } from '../../schemas/collection.js'
import { knownKey, roleAt } from '../front-matter/index.js'
import type { Faults, Place } from './faults.js'

const NAME = /^_?\p{L}[\p{L}\p{N}_-]*$/u

/** Aerie sets these, or puts something of its own under their names. */
const TAKEN = new Set(
  `id slug status createdAt updatedAt aliases pageType parentPage relatedPostsData
   type content html headings collection url readingTime`.split(/\s+/),
)

const TEXT_TYPES: FieldType[] = ['text', 'markdown', 'select', 'reference', 'date']

/** Keys of other generators that decide whether a document is public. */
const SIDE_EFFECTS: Partial<Record<string, string>> = {
  date: 'is also the publish date, so a document is hidden until then',
  draft: 'also decides whether a document is public',
  published: 'also decides whether a document is public',
}

export function checkName(name: string, place: Place, faults: Faults): void {
  if (NAME.test(name)) return
  faults.refuse(place, `"${name}" cannot name a field. Use letters, digits, "_" and "-".`)
}

/** A top-level field may add rules to a key that Aerie knows, but cannot change what it holds. */
export function checkKnownKey(name: string, field: Field, place: Place, faults: Faults): void {
  const known = knownKey(name)
  if (TAKEN.has(known ?? name)) {
    return faults.refuse(place, `The name "${name}" is taken by Aerie itself. Choose another.`)
  }
  if (known === undefined) return
  if (known !== name) return faults.refuse(place, `Write "${name}" as "${known}".`)

  const role = roleAt([name], 'typed')
  const held = role === 'list' ? (field.of ?? field) : field
  if (role !== 'any' && !TEXT_TYPES.includes(held.type)) {
    const shape = role === 'list' ? 'text or a list of text' : 'text'
    faults.refuse(place, `Every document reads "${name}" as ${shape}. Choose another name.`)
  } else if ((name === 'tags' || name === 'relatedPosts') && !field.of) {
    faults.refuse(place, `Every document reads "${name}" as a list. Give it the type list.`)
  }
  const effect = SIDE_EFFECTS[name]
  if (effect) faults.warn(place, `The field "${name}" ${effect}. Another name would avoid that.`)
}
