import './grid.css'
import { Check } from 'lucide-react'
import { Checkbox, GridList, GridListItem } from 'react-aria-components'
import type { MediaFile } from '../../schemas/media'
import { fileSize } from '../ui/words'
import { nameOf } from './files'
import { Thumbnail } from './thumbnail'

export interface Choosing {
  /** A click or Enter, while nothing is selected. Without it, those select. */
  onOpen?: (file: MediaFile) => void
  /** In the order of choosing. It may hold files of other pages. */
  selected?: MediaFile[]
  onSelect?: (files: MediaFile[]) => void
}

export const dimensionsOf = ({ width, height }: MediaFile) =>
  width && height ? `${width} × ${height}` : undefined

/** One stop for Tab. The arrow keys move through it, and Space selects. */
export function MediaGrid(props: Choosing & { label: string; files: MediaFile[] }) {
  const { label, files, onOpen, selected = [], onSelect } = props
  const known = new Map([...selected, ...files].map((file) => [file.id, file]))
  return (
    <GridList
      className="media-grid"
      aria-label={label}
      layout="grid"
      selectionMode={onSelect ? 'multiple' : 'none'}
      escapeKeyBehavior={onOpen ? 'clearSelection' : 'none'}
      selectedKeys={selected.map(({ id }) => id)}
      onSelectionChange={(keys) => {
        const ids = keys === 'all' ? known.keys() : keys
        onSelect?.([...ids].flatMap((id) => known.get(String(id)) ?? []))
      }}
    >
      {files.map((file) => (
        <GridListItem
          key={file.id}
          id={file.id}
          className="media-tile"
          textValue={nameOf(file)}
          onAction={onOpen && (() => onOpen(file))}
        >
          <Thumbnail url={file.url} />
          {onSelect && (
            <Checkbox slot="selection" className="media-tile-check">
              <Check strokeWidth={3} />
            </Checkbox>
          )}
          <p className="media-tile-name one-line" title={nameOf(file)}>
            {nameOf(file)}
          </p>
          <p className="media-tile-facts one-line">
            {[dimensionsOf(file), fileSize(file.size)].filter(Boolean).join(' · ')}
          </p>
        </GridListItem>
      ))}
    </GridList>
  )
}
