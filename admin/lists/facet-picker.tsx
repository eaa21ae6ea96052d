import { Check, ChevronDown } from 'lucide-react'
import { useState } from 'react'
import {
  Autocomplete,
  Button,
  Input,
  Menu,
  MenuItem,
  MenuTrigger,
  Popover,
  SearchField,
} from 'react-aria-components'
import { type Data, path } from '../api'
import { useGet } from '../api/query-client'
import { inSentence } from '../documents/nouns'
import type { Facet } from './facets'

interface Props {
  collection: string
  facet: Facet
  /** Empty for any. */
  value: string
  onChange: (value: string) => void
}

interface Option {
  value: string
  label: string
  count?: number
}

/** More than these get a field to search them. */
const FEW = 8
const MOST_TERMS = 30

function useOptions(collection: string, { choices }: Facet, search: string) {
  const kind = typeof choices === 'string' ? choices : ''
  const terms = useGet<Data<{ name: string; count: number }[]>>(
    path`/terms/${collection}/${kind}`,
    { search: search.trim(), limit: MOST_TERMS },
    { enabled: kind !== '', keepsPrevious: true },
  )
  const found: Option[] =
    typeof choices === 'string'
      ? (terms.data?.data ?? []).map(({ name, count }) => ({ value: name, label: name, count }))
      : choices
  // Done here for terms too, so that those of the last answer cannot be picked by mistake.
  const isSettled = kind !== '' && !terms.isPlaceholderData
  const wanted = search.trim().toLowerCase()
  return {
    found,
    options: found.filter(({ label }) => isSettled || label.toLowerCase().includes(wanted)),
    error: terms.error,
  }
}

/** One filter of a list. It is left out if there is nothing to choose from. */
export function FacetPicker({ collection, facet, value, onChange }: Props) {
  const [search, setSearch] = useState('')
  const { found: usual } = useOptions(collection, facet, '')
  const { options, error } = useOptions(collection, facet, search)
  if (usual.length === 0 && value === '') return null

  const any: Option[] = search === '' ? [{ value: '', label: 'Any' }] : []
  const searchLabel = `Find a ${inSentence(facet.label)}`
  const menu = (
    <Menu
      className="options list-facet-options"
      aria-label={facet.label}
      renderEmptyState={() => (
        <p className="option muted">{error ? error.message : 'Nothing matches'}</p>
      )}
    >
      {[...any, ...options].map((option) => (
        <MenuItem
          key={option.value}
          id={`=${option.value}`}
          className="option"
          textValue={option.label}
          onAction={() => onChange(option.value)}
        >
          <span className="one-line" dir="auto">
            {option.label}
          </span>
          {option.value === value && <Check role="img" aria-label="chosen" />}
          {option.count !== undefined && (
            <span className="option-mark muted small">{option.count.toLocaleString('en')}</span>
          )}
        </MenuItem>
      ))}
    </Menu>
  )
  const chosen = usual.find((option) => option.value === value)?.label ?? value

  return (
    <MenuTrigger onOpenChange={() => setSearch('')}>
      <Button className="button button-plain list-facet" data-chosen={value !== '' || undefined}>
        <span className="visually-hidden">Filter by </span>
        <span className="one-line">{value === '' ? facet.label : `${facet.label}: ${chosen}`}</span>
        <ChevronDown />
      </Button>
      <Popover className="popover list-facet-popover" placement="bottom start" offset={4}>
        {usual.length > FEW ? (
          <Autocomplete inputValue={search} onInputChange={setSearch}>
            <SearchField aria-label={searchLabel} className="list-facet-search" autoFocus>
              <Input className="input" placeholder={searchLabel} maxLength={100} />
            </SearchField>
            {menu}
          </Autocomplete>
        ) : (
          menu
        )}
      </Popover>
    </MenuTrigger>
  )
}
