import { X } from 'lucide-react'
import { useRef } from 'react'
import { IconButton } from '../ui/button'
import { ItemActions } from './item-actions'
import { type Key, useLinkedDocuments } from './linked-documents'
import { Picker } from './picker'
import type { ValueProps } from './plain-fields'
import { itemsOf, moved, textOf } from './values'

interface Props extends ValueProps {
  collection: string
}

interface ListProps extends Props {
  /** The document that is being edited, which is not offered. */
  ownId?: string
  /** What a stored value may be. */
  keys?: Key[]
}

/** Empties a picker of one value, and leaves the focus in it. */
export function ClearButton({ label, onClear }: { label: string; onClear: () => void }) {
  return (
    <IconButton
      className="picker-clear"
      label={`Clear ${label}`}
      icon={X}
      onClick={({ currentTarget }) => {
        currentTarget.closest('.picker')?.querySelector('input')?.focus()
        onClear()
      }}
    />
  )
}

export function DocumentPicker({ collection, value, onChange, hint, ...labelled }: Props) {
  const reference = textOf(value)
  const { source, describe, many } = useLinkedDocuments(collection, [reference])
  const chosen = reference === '' ? undefined : describe(reference)
  const clear = () => chosen && onChange(null)
  return (
    <Picker
      {...labelled}
      hint={
        chosen?.note ? (
          <>
            {chosen.note}. {hint}
          </>
        ) : (
          hint
        )
      }
      source={source}
      placeholder={`Search ${many}…`}
      whenEmpty={`There are no ${many} yet.`}
      chosenLabel={chosen?.title}
      after={chosen && <ClearButton label={labelled.label} onClear={clear} />}
      onPick={({ value: id }) => id !== chosen?.id && onChange(id)}
      onErase={clear}
    />
  )
}

/** Several documents, in an order. */
export function DocumentListPicker(props: ListProps) {
  const { collection, ownId, keys, value, onChange, ...labelled } = props
  const items = itemsOf(value)
  const { source, describe, many } = useLinkedDocuments(collection, items.map(textOf), keys)
  const chosen = items.map((item) => describe(textOf(item)))
  const list = useRef<HTMLOListElement>(null)

  function remove(index: number): void {
    list.current?.parentElement?.querySelector('input')?.focus()
    onChange(items.length > 1 ? items.toSpliced(index, 1) : null)
  }
  const rows = chosen.map(({ title, note }, index) => {
    const repeats = items.slice(0, index).filter((item) => item === items[index]).length
    return (
      <li key={`${repeats} ${textOf(items[index])}`}>
        <span className="picker-row-text">
          {title}
          {note && <small>{note}</small>}
        </span>
        <ItemActions
          name={title}
          index={index}
          count={items.length}
          onMove={(to) => onChange(moved(items, index, to))}
          onRemove={() => remove(index)}
        />
      </li>
    )
  })
  return (
    <Picker
      {...labelled}
      source={source}
      placeholder={`Search ${many} to add…`}
      whenEmpty={`There are no ${many} yet.`}
      above={
        rows.length > 0 && (
          <ol ref={list} className="plain-list picker-rows">
            {rows}
          </ol>
        )
      }
      offer={(found) =>
        found.filter(({ value }) => value !== ownId && !chosen.some(({ id }) => id === value))
      }
      onPick={({ value: id }) => onChange([...items, id])}
    />
  )
}
