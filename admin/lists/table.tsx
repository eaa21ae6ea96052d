import './table.css'
import { ArrowDown, ArrowUp } from 'lucide-react'
import { type KeyboardEvent, useRef } from 'react'
import type { CollectionSummary } from '../../schemas/collection'
import type { ListedDocument } from '../documents/documents'
import { ActionsHeading } from '../ui/actions-heading'
import type { Action } from './bulk'
import { BulkBar } from './bulk-bar'
import { columnsOf } from './facets'
import { imageOf, Row } from './row'
import { useSelection } from './selection'
import type { useBulk } from './use-bulk'
import type { View } from './view'

interface Props {
  collection: CollectionSummary
  documents: ListedDocument[]
  view: View
  bulk: ReturnType<typeof useBulk>
}

const CONTROL = 'input, a, button'

/** The up and down arrows go to the same control of the next row. */
function moveByArrow(event: KeyboardEvent<HTMLTableElement>): void {
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key]
  const cell = (event.target as Element).closest<HTMLTableCellElement>('td, th')
  const row = cell?.closest('tr')
  if (!step || !cell || !row) return
  const next = event.currentTarget.rows[row.rowIndex + step]?.cells[cell.cellIndex]
  next?.querySelector<HTMLElement>(CONTROL)?.focus()
  event.preventDefault()
}

export function Table({ collection, documents, view, bulk }: Props) {
  const rowIds = documents.map(({ id }) => id)
  const selection = useSelection(rowIds, JSON.stringify(view.query))
  const tickAll = useRef<HTMLInputElement | null>(null)
  const count = selection.ids.length
  const columns = columnsOf(collection)
  const dateField = view.sort.endsWith('updatedAt') ? 'updatedAt' : 'publishDate'
  const hasThumbnail = documents.some((each) => imageOf(each, collection))

  /** The control that had the focus is about to go, with the bar or with its row. */
  const keepFocus = () => tickAll.current?.focus({ preventScroll: true })

  async function runOnSelected(action: Action): Promise<void> {
    const chosen = documents.filter(({ id }) => selection.ids.includes(id))
    selection.set(await bulk.run(action, chosen))
    keepFocus()
  }

  async function runOnOne(action: Action, document: ListedDocument): Promise<void> {
    await bulk.run(action, [document])
    if (action === 'delete' || view.state) keepFocus()
  }

  /** `first` is the order that the first click gives. */
  function heading(label: string, className: string, first?: string) {
    const field = first?.replace(/^-/, '') ?? ''
    const isSorted = !view.isRanked && view.sort.replace(/^-/, '') === field
    const isDescending = view.sort.startsWith('-')
    const reversed = isDescending ? field : `-${field}`
    const order = isDescending ? 'descending' : 'ascending'
    return (
      <th key={first ?? label} className={className} aria-sort={isSorted ? order : undefined}>
        {first === undefined || count > 0 ? (
          label
        ) : (
          <button type="button" onClick={() => view.change({ sort: isSorted ? reversed : first })}>
            {label}
            {isSorted && (isDescending ? <ArrowDown /> : <ArrowUp />)}
          </button>
        )}
      </th>
    )
  }

  return (
    <div className="list-frame">
      {count > 0 && (
        <BulkBar count={count} running={bulk.running} onRun={(each) => void runOnSelected(each)} />
      )}
      <table className="table list-table" aria-label={collection.label} onKeyDown={moveByArrow}>
        <thead>
          <tr>
            <td className="list-tick">
              <label>
                <input
                  ref={(box) => {
                    tickAll.current = box
                    if (box) box.indeterminate = count > 0 && count < rowIds.length
                  }}
                  type="checkbox"
                  aria-label="Select all on this page"
                  checked={count === rowIds.length}
                  onChange={() => selection.set(count === rowIds.length ? [] : rowIds)}
                />
              </label>
            </td>
            {heading('Title', 'table-main', 'title')}
            {columns.map(({ name, label, isSortable }) =>
              heading(label, 'list-column', isSortable ? name : undefined),
            )}
            {heading('State', 'list-wide-only')}
            {heading(
              dateField === 'updatedAt' ? 'Edited' : 'Date',
              'list-wide-only',
              `-${dateField}`,
            )}
            <ActionsHeading />
          </tr>
        </thead>
        <tbody>
          {documents.map((document) => (
            <Row
              key={document.id}
              {...{ collection, document, columns, dateField, hasThumbnail }}
              isSelected={selection.ids.includes(document.id)}
              onToggle={(isRange) => selection.toggle(document.id, isRange)}
              onRun={(action) => void runOnOne(action, document)}
            />
          ))}
        </tbody>
      </table>
    </div>
  )
}
