import './grid.css'
import { Check } from 'lucide-react'
import {
  CheckboxButton,
  CheckboxField,
  GridList,
  GridListItem,
  type Key,
} from 'react-aria-components'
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
  function open(id: Key): void {
    const file = known.get(String(id))
    if (file) onOpen?.(file)
  }
  return (
    <GridList
      className="media-grid"
      aria-label={label}
      layout="grid"
      items={files}
      onAction={onOpen && open}
      selectionMode={onSelect ? 'multiple' : 'none'}
      escapeKeyBehavior={onOpen ? 'clearSelection' : 'none'}
      selectedKeys={selected.map(({ id }) => id)}
      onSelectionChange={(keys) => {
        const ids = keys === 'all' ? known.keys() : keys
        onSelect?.([...ids].flatMap((id) => known.get(String(id)) ?? []))
      }}
    >
      {(file) => (
        <GridListItem id={file.id} className="media-tile" textValue={nameOf(file)}>
          <Thumbnail url={file.url} />
          {onSelect && (
            <CheckboxField slot="selection">
              <CheckboxButton className="media-tile-check">
                <Check strokeWidth={3} />
              </CheckboxButton>
            </CheckboxField>
          )}
          <p className="media-tile-name one-line" dir="auto" title={nameOf(file)}>
            {nameOf(file)}
          </p>
          <p className="media-tile-facts one-line">
            {[dimensionsOf(file), fileSize(file.size)].filter(Boolean).join(' · ')}
          </p>
        </GridListItem>
      )}
    </GridList>
  )
}
