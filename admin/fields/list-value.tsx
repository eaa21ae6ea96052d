import { Plus } from 'lucide-react'
import { type ReactNode, useEffect, useId, useRef, useState } from 'react'
import type { Field } from '../../schemas/collection'
import type { Json } from '../../schemas/json'
import { Button } from '../ui/button'
import { FieldNote, FIRST_CONTROL } from '../ui/fields'
import { toast } from '../ui/toast'
import { ItemActions } from './item-actions'
import type { ValueProps } from './plain-fields'
import { itemsOf, moved } from './values'

interface Props extends ValueProps {
  of: Field
  most?: number
  /** `index` is the item's place in the stored list, which a blank row does not have. */
  children: (item: ValueProps, index: number | undefined) => ReactNode
}

/** A row without a value is only on the screen: a save would refuse a blank item. */
interface Row {
  key: string
  value?: Json
}

/** Gives each item a key that follows it when it moves, and holds the rows that are still blank. */
function useRows(items: Json[], onChange: (items: Json[]) => void) {
  const [layout, setLayout] = useState<Row[]>([])
  const fits = layout.filter((row) => row.value !== undefined).length === items.length
  const unplaced = [...items]
  const rows: Row[] = fits
    ? layout.map((row) => (row.value === undefined ? row : { ...row, value: unplaced.shift() }))
    : items.map((value, index) => ({ key: `stored ${index}`, value }))

  function setRows(next: Row[]): void {
    setLayout(next)
    const values = next.map(({ value }) => value).filter((value) => value !== undefined)
    if (JSON.stringify(values) !== JSON.stringify(items)) onChange(values)
  }
  return { rows, setRows }
}

export function ListValue(props: Props) {
  const { label, isLabelHidden, hint, error, value, onChange, of, most = Infinity } = props
  const { rows, setRows } = useRows(itemsOf(value), onChange)
  const noteId = useId()
  const [list, addButton] = [useRef<HTMLOListElement>(null), useRef<HTMLButtonElement>(null)]
  const [additions, setAdditions] = useState(0)
  useEffect(() => {
    if (additions === 0) return
    const body = list.current?.querySelector(':scope > :last-child > .value-item-body')
    body?.querySelector<HTMLElement>(FIRST_CONTROL)?.focus()
  }, [additions, list])
  /** Undo comes later, when other things may have changed. */
  const latest = useRef<{ rows: Row[]; setRows: typeof setRows }>()
  useEffect(() => {
    latest.current = { rows, setRows }
    return () => (latest.current = undefined)
  })

  const keysMade = useRef(0)
  const newKey = () => `added ${++keysMade.current}`

  function add(): void {
    setRows([...rows, { key: newKey(), value: of.default }])
    setAdditions(additions + 1)
  }

  function remove(row: Row, index: number, name: string): void {
    setRows(rows.toSpliced(index, 1))
    addButton.current?.focus()
    if (row.value === undefined) return
    const restored = { ...row, key: newKey() }
    const run = () => latest.current?.setRows(latest.current.rows.toSpliced(index, 0, restored))
    toast(`Removed ${name}`, { action: { label: 'Undo', run } })
  }

  const isCard = of.type === 'object' || of.type === 'list'
  const isFull = rows.length >= most
  return (
    <fieldset className="value-group" aria-describedby={error || hint ? noteId : undefined}>
      <legend className={isLabelHidden ? 'visually-hidden' : 'field-label'}>{label}</legend>
      <FieldNote id={noteId} hint={hint} error={error} />
      {rows.length > 0 && (
        <ol ref={list} className="plain-list value-items">
          {rows.map((row, index) => {
            const name = of.label ? `${of.label} ${index + 1}` : `${label} item ${index + 1}`
            const stored = rows.slice(0, index).filter((each) => each.value !== undefined).length
            const item: ValueProps = {
              label: name,
              isLabelHidden: true,
              value: row.value,
              onChange: (next) => setRows(rows.with(index, { ...row, value: next ?? undefined })),
            }
            return (
              <li key={row.key} className={isCard ? 'value-card' : 'value-row'}>
                {isCard && (
                  <span className="value-card-name" aria-hidden>
                    {of.label ?? 'Item'} {index + 1}
                  </span>
                )}
                <div className="value-item-body">
                  {props.children(item, row.value === undefined ? undefined : stored)}
                </div>
                <ItemActions
                  name={name}
                  index={index}
                  count={rows.length}
                  onMove={(to) => setRows(moved(rows, index, to))}
                  onRemove={() => remove(row, index, name)}
                />
              </li>
            )
          })}
        </ol>
      )}
      <Button
        ref={addButton}
        className="value-add"
        icon={Plus}
        aria-disabled={isFull}
        onClick={isFull ? undefined : add}
      >
        {of.label ? `Add ${of.label}` : `Add to ${label}`}
      </Button>
    </fieldset>
  )
}
