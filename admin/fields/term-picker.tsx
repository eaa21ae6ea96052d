import { Plus, X } from 'lucide-react'
import { useRef } from 'react'
import type { TermCount } from '../../schemas/form-help'
import type { Json } from '../../schemas/json'
import { api, type Listed, path } from '../api'
import { IconButton } from '../ui/button'
import { Picker } from './picker'
import type { ValueProps } from './plain-fields'
import { type Source, type Suggestion, SUGGESTIONS } from './suggestions'
import { itemsOf, textOf } from './values'

interface Props extends ValueProps {
  collection: string
  kind: 'categories' | 'tags'
}

/** Names that differ only in case, or in spaces against hyphens, are one term. */
function keyOf(name: Json): string {
  const text = textOf(name).normalize('NFC').toLowerCase()
  return text.trim().replace(/[\s-]+/g, '-')
}

const split = (text: string) => text.split(',').flatMap((name) => name.trim() || [])

/** A document has one category, unless its file names several. */
export function TermPicker({ collection, kind, value, onChange, ...labelled }: Props) {
  const names = typeof value === 'string' ? split(value) : itemsOf(value)
  const isSingle = kind === 'categories' && names.length <= 1
  const spellings = useRef(new Map<string, string>())
  const isChosen = (name: string) => names.some((other) => keyOf(other) === keyOf(name))

  const source: Source = {
    key: [collection, kind],
    async find(search, signal) {
      const query = { search, limit: Math.min(SUGGESTIONS + names.length, 1000) }
      const route = path`/terms/${collection}/${kind}`
      const { data, meta } = await api.get<Listed<TermCount>>(route, { query, signal })
      for (const { name } of data) spellings.current.set(keyOf(name), name)
      const suggestions = data.map(({ name, count }) => {
        return { value: name, label: name, note: count.toLocaleString('en') }
      })
      return { suggestions, hasMore: meta.total > data.length }
    },
  }

  function offer(found: Suggestion[], typed: string): Suggestion[] {
    const matching = found.filter(({ value }) => !isChosen(value))
    if (typed === '' || isChosen(typed) || spellings.current.has(keyOf(typed))) return matching
    return [...matching, { value: typed, label: `Create “${typed}”`, icon: Plus }]
  }

  function store(next: Json[]): void {
    const [first] = next
    if (first === undefined) return onChange(null)
    // As text, a name with a comma would be read as two.
    const fitsText = kind === 'categories' && next.length === 1 && !textOf(first).includes(',')
    onChange(fitsText && !Array.isArray(value) ? first : next)
  }

  function add(added: string[]): void {
    const distinct = new Map(added.map((name) => [keyOf(name), name]))
    const fresh = [...distinct].flatMap(([key, name]) =>
      isChosen(name) ? [] : (spellings.current.get(key) ?? name),
    )
    if (fresh.length > 0) store(isSingle ? fresh.slice(-1) : [...names, ...fresh])
  }

  const chips = names.map((name, index) => (
    <span key={index} className="picker-chip">
      <span className="one-line" dir="auto">
        {textOf(name)}
      </span>
      <IconButton
        label={`Remove ${textOf(name)}`}
        icon={X}
        onClick={({ currentTarget }) => {
          currentTarget.closest('.picker')?.querySelector('input')?.focus()
          store(names.toSpliced(index, 1))
        }}
      />
    </span>
  ))
  const placeholder = names.length === 0 ? 'Choose or create…' : isSingle ? 'Change…' : 'Add…'
  return (
    <Picker
      {...labelled}
      source={source}
      placeholder={placeholder}
      whenEmpty={`No ${kind} yet. Type to create one.`}
      before={chips}
      offer={offer}
      onPick={({ value }) => add([value])}
      onEnterText={(text) => add(split(text))}
      onErase={() => names.length > 0 && store(names.slice(0, -1))}
    />
  )
}
