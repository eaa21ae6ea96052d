import './fields.css'
import { Search } from 'lucide-react'
import { useEffect, useState } from 'react'
import { LONGEST_SEARCH } from '../api/request'
import { useLatest } from './use-latest'

interface Props {
  label: string
  value: string
  /** Called when the typing pauses. */
  onChange: (value: string) => void
  autoFocus?: boolean
}

const PAUSE_MS = 150

export function SearchField({ label, value, onChange, autoFocus }: Props) {
  /** Only while it is ahead of `value`. */
  const [typed, setTyped] = useState<string>()
  const report = useLatest(onChange)
  useEffect(() => {
    if (typed === undefined) return
    const timer = setTimeout(() => {
      report.current(typed)
      setTyped(undefined)
    }, PAUSE_MS)
    return () => clearTimeout(timer)
  }, [typed, report])

  return (
    <div className="search-field">
      <Search />
      <input
        type="search"
        className="input"
        aria-label={label}
        placeholder={label}
        maxLength={LONGEST_SEARCH}
        value={typed ?? value}
        onChange={(event) => setTyped(event.target.value)}
        autoFocus={autoFocus}
      />
    </div>
  )
}
