import './uses.css'
import { Settings } from 'lucide-react'
import { useState } from 'react'
import type { Static } from 'typebox'
import { Link } from 'wouter'
import type { Json, JsonObject } from '../../schemas/json'
import type { MediaFile } from '../../schemas/media'
import type { Reference as ReferenceSchema } from '../../schemas/references'
import type { Data } from '../api'
import { useCollections } from '../api/site'
import { editorScreen } from '../documents/documents'
import { iconOfCollection } from '../shell/destinations'
import { Button } from '../ui/button'
import { isOutside, libraryUrlOf } from './files'

export type Reference = Static<typeof ReferenceSchema>

/** What reading a file with `WITH_USES` gives. */
export type FileWithUses = Data<MediaFile> & { references: Reference[] }
export const WITH_USES = { checkReferences: true, includeDetails: true }

const FIRST_SHOWN = 6
const COLLECTIONS: Partial<Record<string, string>> = { post: 'posts', page: 'pages' }

/** Whether a setting, such as the logo, names the file. The API counts only documents as uses. */
export function isInSettings(file: MediaFile, settings: JsonObject): boolean {
  function names(value: Json): boolean {
    if (typeof value === 'object') return value !== null && Object.values(value).some(names)
    if (typeof value !== 'string' || isOutside(value)) return false
    return value === file.id || libraryUrlOf(value) === file.url
  }
  return names(settings)
}

export function UseList(props: { references: Reference[]; isSetting: boolean }) {
  const { references, isSetting } = props
  const [showsAll, setShowsAll] = useState(false)
  const shown = showsAll ? references : references.slice(0, FIRST_SHOWN)
  return (
    <div>
      <ul className="media-uses plain-list">
        {isSetting && (
          <li>
            <Settings />
            <Link to="/settings">The site’s settings</Link>
          </li>
        )}
        {shown.map((reference) => (
          <Use key={`${reference.type}/${reference.id}`} {...reference} />
        ))}
      </ul>
      {references.length > FIRST_SHOWN && (
        <Button kind="quiet" onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? 'Show fewer' : `Show all ${references.length.toLocaleString('en')}`}
        </Button>
      )}
    </div>
  )
}

function Use({ id, title, type, referenceType, status }: Reference) {
  const collection = COLLECTIONS[type] ?? type
  const Icon = iconOfCollection(collection)
  const facts = [
    useCollections().find(({ name }) => name === collection)?.singular ?? type,
    status === 'draft' && 'draft',
    referenceType === 'featuredImage' && 'featured',
  ]
  return (
    <li>
      <Icon />
      <Link className="one-line" dir="auto" to={editorScreen({ collection, id })}>
        {title || 'Untitled'}
      </Link>
      <span className="muted small">{facts.filter(Boolean).join(' · ')}</span>
    </li>
  )
}
