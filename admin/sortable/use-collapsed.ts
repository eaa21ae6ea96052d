import { useState } from 'react'
import { readStored, writeStored } from '../ui/browser-storage'

/** The ids of a tree's closed rows. This browser remembers them under `name`. */
export function useCollapsed(name: string) {
  const key = `collapsed ${name}`
  const [ids, setIds] = useState(() => {
    const stored = readStored(key)
    return new Set(Array.isArray(stored) ? stored.map(String) : [])
  })
  function set(changed: string[], isCollapsed: boolean): void {
    const next = isCollapsed ? [...ids, ...changed] : [...ids].filter((id) => !changed.includes(id))
    setIds(new Set(next))
    writeStored(key, next)
  }
  return { ids, set }
}

export type Collapsed = ReturnType<typeof useCollapsed>
