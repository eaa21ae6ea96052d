import { type KeyboardEvent, useEffect, useId, useState } from 'react'
import { StateBadge } from '../documents/state-badge'
import { TextField } from '../ui/fields'
import { readable } from '../ui/words'
import { toLinkAddress } from './link-address'
import { type Suggestion, useSuggestions } from './use-suggestions'

interface Props {
  value: string
  error?: string
  onChange: (value: string) => void
  onPick: (suggestion: Suggestion) => void
}

/** Takes any address, and searches the site for whatever else is typed. */
export function LinkField({ value, error, onChange, onPick }: Props) {
  const listId = useId()
  const [isSearching, setSearching] = useState(value === '')
  const [marked, setMarked] = useState<number>()
  const address = toLinkAddress(value)
  const isOutside = address !== undefined && /^(\w+:|#|\/\/)/.test(value.trim())
  const { suggestions, error: failure, isLoading } = useSuggestions(isOutside ? '' : value)
  const isOpen = isSearching && !isOutside
  const hasList = isOpen && suggestions.length > 0
  // Words are a search, so Enter takes the best match. An address is taken as it is typed.
  const isSearch = hasList && address === undefined && value !== ''
  const active = (hasList ? marked : undefined) ?? (isSearch && !isLoading ? 0 : -1)
  const activeId = suggestions[active] && `${listId}-${active}`
  useEffect(() => {
    if (activeId) document.getElementById(activeId)?.scrollIntoView({ block: 'nearest' })
  }, [activeId])

  function pick(suggestion: Suggestion): void {
    setSearching(false)
    setMarked(undefined)
    onPick(suggestion)
  }

  function onKeyDown(event: KeyboardEvent): void {
    const chosen = suggestions[active]
    if (event.key === 'Enter' && chosen && !event.nativeEvent.isComposing) pick(chosen)
    else if (event.key === 'ArrowUp') setMarked(Math.max(active - 1, 0))
    else if (event.key === 'ArrowDown') {
      setSearching(true)
      setMarked(Math.min(active + 1, suggestions.length - 1))
    } else if (event.key !== 'Enter' || !isSearch) return
    event.preventDefault()
  }

  const isCompleted = address !== undefined && address !== value.trim()
  return (
    <div className="menu-link">
      <TextField
        label="Link"
        placeholder="Search this site, or paste an address"
        hint={isCompleted ? `Links to ${address}` : undefined}
        role="combobox"
        aria-autocomplete="list"
        aria-expanded={hasList}
        aria-controls={hasList ? listId : undefined}
        aria-activedescendant={activeId}
        autoComplete="off"
        autoCapitalize="none"
        spellCheck={false}
        autoFocus
        {...{ value, error, onKeyDown }}
        onChange={(text) => {
          setSearching(true)
          setMarked(undefined)
          onChange(text)
        }}
      />
      {hasList && (
        <ul
          id={listId}
          role="listbox"
          aria-label="On this site"
          className="menu-suggestions plain-list options"
        >
          {suggestions.map((suggestion, place) => (
            <li
              key={suggestion.kind + suggestion.url}
              id={`${listId}-${place}`}
              role="option"
              className="option"
              aria-selected={place === active}
              data-focused={place === active || undefined}
              onClick={() => pick(suggestion)}
            >
              <span className="one-line">
                {suggestion.title} <span className="muted small">{readable(suggestion.url)}</span>
              </span>
              {suggestion.state && suggestion.state !== 'published' && (
                <StateBadge state={suggestion.state} />
              )}
              <span className="muted small">{suggestion.kind}</span>
            </li>
          ))}
        </ul>
      )}
      {isOpen && !hasList && !isLoading && address === undefined && (
        <p className="field-hint" role="status">
          {failure ? 'The site cannot be searched just now.' : 'Nothing on this site matches.'}
        </p>
      )}
    </div>
  )
}
