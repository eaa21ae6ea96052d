import type { Collection } from '../collections.js'
import type { Placed } from './paths.js'
import type { Tag } from './types.js'

/** Each tag's name, label and description, and the first segments of its paths below `/api`. */
const TAGS: [name: string, label: string, description: string, areas?: string[]][] = [
  ['content', 'Content API', 'Public documents, read-only, for frontends on any origin.'],
  [
    'documents',
    'Documents',
    'Managing any collection by its name, drafts included.',
    ['collections', 'bulk', 'pending', 'page-tree', 'placement', 'terms', 'dates'],
  ],
  ['trash', 'Trash', 'Deleted documents and uploads, while they can be restored.'],
  ['media', 'Media', 'Uploads, their resized copies, and the documents that use them.'],
  ['settings', 'Settings', 'What `settings.json` holds.'],
  ['menu', 'Menu', 'What `menu.json` holds.'],
  ['themes', 'Themes', 'Installed themes, and the marketplace.'],
  ['static', 'Static export', 'Building the site as files.'],
  ['auth', 'Sign-in', 'Sessions, as a token or a cookie.'],
  ['users', 'Users', 'Admins and editors.'],
  ['tokens', 'API tokens', 'Scoped access for CI jobs and servers.'],
  ['webhooks', 'Webhooks', 'Signed calls to your URL when something changes.'],
  ['audit', 'Audit log', 'Sign-ins, lockouts and changes.'],
  [
    'server',
    'Server',
    'Its health, and this description.',
    ['health', 'problems', 'openapi.json', 'docs'],
  ],
]

const tagNameOf = ({ name }: Collection) => `collection-${name}`

export function tagsOf({ route, path, collection }: Placed): string[] {
  if (collection) return [tagNameOf(collection)]
  if (route.schema.tags?.length) return [...route.schema.tags]
  const area = /^\/api\/([^/]+)/.exec(path)?.[1] ?? 'other'
  const [name = area] = TAGS.find(([, , , areas]) => areas?.includes(area)) ?? []
  return [name]
}

/** The tags in use, in reading order: the content API, each collection, ours, and plugins' last. */
export function describeTags(used: Set<string>, collections: Collection[]): Tag[] {
  const ours = TAGS.map(([name, label, description]): Tag => {
    return { name, 'x-displayName': label, description }
  })
  const ofCollections = collections.map((collection) => ({
    name: tagNameOf(collection),
    'x-displayName': collection.label,
    description: `Reading and managing the collection \`${collection.name}\`.`,
  }))
  const known = ours.toSpliced(1, 0, ...ofCollections).filter(({ name }) => used.has(name))
  const others = [...used].filter((name) => !known.some((tag) => tag.name === name))
  return [...known, ...others.map((name) => ({ name, 'x-displayName': name }))]
}
