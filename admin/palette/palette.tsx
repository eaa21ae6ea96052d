import './palette.css'
import { LoaderCircle, Search, X } from 'lucide-react'
import { type KeyboardEvent, useCallback, useEffect, useId, useState } from 'react'
import { LONGEST_SEARCH } from '../api/request'
import { StateBadge } from '../documents/state-badge'
import { IconButton } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { plural } from '../ui/words'
import type { Entry } from './entries'
import { useResults } from './results'

/**
 * The focus stays in the field, and the arrows move a mark. This is not React Aria's autocomplete
 * because an Enter that is quicker than the server has to wait for the right answer.
 */
export default function CommandPalette({ onClose }: { onClose: () => void }) {
  const [typed, setTyped] = useState('')
  const [markedKey, mark] = useState<string>()
  const [isEntered, setEntered] = useState(false)
  const { groups, documents, isSearching, unseen, error } = useResults(typed.trim())
  const entries = groups.flatMap(([, members]) => members)
  const marked = entries.find(({ key }) => key === markedKey) ?? entries[0]
  const listId = useId()
  const idOf = (entry: Entry) => `${listId}-${entries.indexOf(entry)}`

  const choose = useCallback(
    (entry: Entry) => {
      onClose()
      entry.run()
    },
    [onClose],
  )

  const mustWait = isSearching && markedKey === undefined && (!marked || documents.includes(marked))
  useEffect(() => {
    if (!isEntered || mustWait) return
    setEntered(false)
    if (marked) choose(marked)
  }, [isEntered, mustWait, marked, choose])

  function onKeyDown(event: KeyboardEvent): void {
    if (event.nativeEvent.isComposing) return
    if (event.key === 'Enter') {
      event.preventDefault()
      setEntered(true)
    }
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key]
    const next = step && marked && entries.at((entries.indexOf(marked) + step) % entries.length)
    if (!next) return
    event.preventDefault()
    mark(next.key)
    document.getElementById(idOf(next))?.scrollIntoView({ block: 'nearest' })
  }

  function type(text: string): void {
    setTyped(text)
    mark(undefined)
    setEntered(false)
    document.getElementById(listId)?.scrollTo(0, 0)
  }

  function statusOf(): string {
    if (error) return `Documents cannot be searched. ${error.message}`
    if (entries.length === 0)
      return isSearching ? 'Searching…' : `Nothing matches “${typed.trim()}”.`
    return unseen > 0 ? `${plural(unseen, 'more document')}. Keep typing.` : ''
  }

  return (
    <Dialog title="Command palette" size="bare" className="palette" onClose={onClose}>
      <div className="palette-field">
        {isSearching ? <LoaderCircle className="spinning" /> : <Search />}
        <input
          role="combobox"
          aria-label="Search documents, screens and actions"
          aria-autocomplete="list"
          aria-expanded={entries.length > 0}
          aria-controls={listId}
          aria-activedescendant={marked && idOf(marked)}
          placeholder="Search, or type a command"
          autoComplete="off"
          autoCapitalize="none"
          spellCheck={false}
          enterKeyHint="go"
          maxLength={LONGEST_SEARCH}
          value={typed}
          onChange={(event) => type(event.target.value)}
          onKeyDown={onKeyDown}
          autoFocus
        />
        <IconButton label="Close" icon={X} onClick={onClose} />
      </div>
      <div
        id={listId}
        className="palette-list options"
        role="listbox"
        aria-label="Results"
        aria-busy={isSearching}
        hidden={entries.length === 0}
        tabIndex={-1}
        onMouseDown={(event) => event.preventDefault()}
      >
        {groups.map(([heading, members]) => (
          <div key={heading} role="group" aria-label={heading}>
            <p className="palette-heading" aria-hidden>
              {heading}
            </p>
            {members.map((entry) => (
              <div
                key={entry.key}
                id={idOf(entry)}
                className="option"
                role="option"
                aria-selected={entry === marked}
                onPointerMove={() => mark(entry.key)}
                onClick={() => choose(entry)}
              >
                <entry.icon />
                <span className="one-line" dir="auto">
                  {entry.label}
                </span>
                {entry.state && entry.state !== 'published' && <StateBadge state={entry.state} />}
                <span className="palette-hint muted small one-line">{entry.hint}</span>
              </div>
            ))}
          </div>
        ))}
      </div>
      <p className="palette-status muted" role="status">
        {statusOf()}
      </p>
      <p className="palette-keys muted small wide-only" aria-hidden>
        <kbd>↑</kbd> <kbd>↓</kbd> <span>Move</span> <kbd>Enter</kbd> <span>Choose</span>{' '}
        <kbd>Esc</kbd> <span>Close</span>
      </p>
    </Dialog>
  )
}
