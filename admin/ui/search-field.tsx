import './fields.css'
import { Search } from 'lucide-react'
import { useEffect, useRef, useState } from 'react'

interface Props {
  label: string
  value: string
  /** Called when the typing pauses. */
  onChange: (value: string) => void
  autoFocus?: boolean
}

const PAUSE_MS = 150
/** The most that the API searches for, unless it is configured otherwise. */
const LONGEST = 256

export function SearchField({ label, value, onChange, autoFocus }: Props) {
  /** Only while it is ahead of `value`. */
  const [typed, setTyped] = useState<string>()
  const report = useRef(onChange)
  useEffect(() => {
    report.current = onChange
  })
  useEffect(() => {
    if (typed === undefined) return
    const timer = setTimeout(() => {
      report.current(typed)
      setTyped(undefined)
    }, PAUSE_MS)
    return () => clearTimeout(timer)
  }, [typed])

  return (
    <div className="search-field">
      <Search />
      <input
        type="search"
        className="input"
        aria-label={label}
        placeholder={label}
        maxLength={LONGEST}
        value={typed ?? value}
        onChange={(event) => setTyped(event.target.value)}
        autoFocus={autoFocus}
      />
    </div>
  )
}
