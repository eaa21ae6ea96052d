import { Check, ExternalLink, ImageOff, PenLine } from 'lucide-react'
import { useState } from 'react'
import { Link, useLocation } from 'wouter'
import type { CollectionSummary } from '../../schemas/collection'
import type { Json } from '../../schemas/json'
import { editorScreen, type ListedDocument } from '../documents/documents'
import { titleOf } from '../documents/nouns'
import { StateBadge } from '../documents/state-badge'
import { isOutside, libraryUrlOf, mediaUrl, typeOfName } from '../media/files'
import { onSite, openTab } from '../place'
import { iconOfCollection } from '../shell/destinations'
import { Menu } from '../ui/menu'
import { Badge } from '../ui/notice'
import { Time } from '../ui/time'
import { readable } from '../ui/words'
import type { Action } from './bulk'
import { ACTIONS } from './bulk-bar'
import type { Column } from './facets'

interface Props {
  collection: CollectionSummary
  document: ListedDocument
  columns: Column[]
  dateField: 'publishDate' | 'updatedAt'
  hasThumbnail: boolean
  isSelected: boolean
  onToggle: (isRange: boolean) => void
  onRun: (action: Action) => void
}

const isUploadedImage = (url: string) => url.startsWith('/images/') && typeOfName(url) === 'image'

/** The featured image, or else the first declared file, if it is an image among the uploads. */
export function imageOf({ frontmatter }: ListedDocument, { fields }: CollectionSummary) {
  const declared = Object.keys(fields).filter((name) => fields[name]?.type === 'media')
  return ['featuredImage', ...declared]
    .map((name) => frontmatter[name])
    .map((file) => (typeof file === 'object' && file && 'url' in file ? file.url : file))
    .filter((url) => typeof url === 'string')
    .find((url) => !isOutside(url) && isUploadedImage(libraryUrlOf(url)))
}

function textOf(value: Json | undefined): string {
  if (Array.isArray(value)) return value.map(textOf).filter(Boolean).join(', ')
  return typeof value === 'object' || value === undefined ? '' : String(value)
}

function Cell({ value, column }: { value: Json | undefined; column: Column }) {
  if (value === true) return <Check role="img" aria-label="Yes" />
  if (value === false) return <span className="visually-hidden">No</span>
  // A date is shown as the file has it, which is in the site's zone unless it names another.
  const text = column.field.type === 'date' ? textOf(value).slice(0, 10) : textOf(value)
  return (
    <div className="one-line" dir="auto">
      {text}
    </div>
  )
}

function Thumbnail({ url, collection }: { url?: string; collection: string }) {
  const [hasFailed, setFailed] = useState(false)
  const Icon = hasFailed ? ImageOff : iconOfCollection(collection)
  return (
    <span className="list-thumbnail">
      {url && !hasFailed ? (
        <img src={mediaUrl(url, 160)} alt="" loading="lazy" onError={() => setFailed(true)} />
      ) : (
        <Icon />
      )}
    </span>
  )
}

export function Row(props: Props) {
  const { collection, document, columns, dateField, hasThumbnail, isSelected, onToggle } = props
  const { frontmatter, state, url, slug, hasPending } = document
  const [, navigate] = useLocation()
  const [title, image] = [titleOf(document), imageOf(document, collection)]
  const date = document[dateField] ?? document.createdAt
  const byline = [frontmatter.author, frontmatter.category].map(textOf).filter(Boolean).join(' · ')
  const address = url === null ? slug : readable(url)
  const command = (action: Action) => ({ ...ACTIONS[action], run: () => props.onRun(action) })

  return (
    <tr data-selected={isSelected || undefined}>
      <td className="list-tick">
        <label>
          <input
            type="checkbox"
            aria-label={`Select ${title}`}
            checked={isSelected}
            onChange={({ nativeEvent }) => onToggle((nativeEvent as MouseEvent).shiftKey)}
          />
        </label>
      </td>
      <td className="table-main">
        <div className="list-document">
          {hasThumbnail && <Thumbnail key={image} url={image} collection={collection.name} />}
          <div className="list-names">
            <Link to={editorScreen(document)} className="list-title one-line" dir="auto">
              {title}
            </Link>
            <div className="list-details muted small">
              <span className="list-narrow-only">
                <StateBadge state={state} />
              </span>
              {hasPending && <Badge tone="warning">Pending edit</Badge>}
              {date && !hasPending && (
                <span className="list-narrow-only one-line">
                  <Time value={date} />
                </span>
              )}
              <span className="list-wide-only one-line">
                {collection.name === 'posts' && byline !== '' ? byline : address}
              </span>
            </div>
          </div>
        </div>
      </td>
      {columns.map((column) => (
        <td key={column.name} className="list-column">
          <Cell value={frontmatter[column.name]} column={column} />
        </td>
      ))}
      <td className="list-wide-only">
        <StateBadge state={state} />
      </td>
      <td className="list-wide-only muted">{date && <Time value={date} />}</td>
      <td className="list-more">
        <Menu
          label={`Actions for ${title}`}
          commands={[
            { label: 'Edit', icon: PenLine, run: () => navigate(editorScreen(document)) },
            state === 'published' &&
              url !== null && {
                label: 'View on the site',
                icon: ExternalLink,
                run: () => openTab(onSite(url)),
              },
            command(state === 'draft' ? 'publish' : 'draft'),
            { ...command('delete'), isDestructive: true, startsGroup: true },
          ]}
        />
      </td>
    </tr>
  )
}
