import { Link } from 'wouter'
import type { Json, JsonObject } from '../../schemas/json'
import { SETTINGS } from './definitions'

const SHOWN_ELSEWHERE = new Set(SETTINGS.map(({ key }) => key))
const SECRET = /^_|secret|password|credentials|(token|(api|access|private)[-_]?key)$/i

/** The keys that the form has no field for. */
export function OtherSettings({ stored }: { stored: JsonObject }) {
  const others = Object.entries(stored).filter(([key]) => !SHOWN_ELSEWHERE.has(key))
  if (others.length === 0) return <p className="muted">There are none.</p>
  return (
    <dl className="settings-others">
      {others.map(([key, value]) => (
        <div key={key}>
          <dt>
            <code>{key}</code>
          </dt>
          <dd>
            <StoredValue name={key} value={value} />
          </dd>
        </div>
      ))}
    </dl>
  )
}

function StoredValue({ name, value }: { name: string; value: Json }) {
  const text = <code className="muted">{JSON.stringify(value)}</code>
  if (name === 'activeTheme') {
    return (
      <>
        {text} <Link to="/themes">Change the theme</Link>
      </>
    )
  }
  if (!SECRET.test(name)) return text
  return (
    <details>
      <summary>Show</summary>
      {text}
    </details>
  )
}
