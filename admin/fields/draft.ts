import { useState } from 'react'
import type { Json } from '../../schemas/json'

const fingerprint = (value: Json | undefined) => JSON.stringify(value ?? null)

/**
 * What someone has typed into a field, which can be more than its value holds: `1.` or half a date.
 * It lasts until the value changes for another reason, such as a restored revision.
 */
export function useDraft<Typed>(value: Json | undefined) {
  const [draft, setDraft] = useState<{ typed: Typed; standsFor: string }>()
  const [seen, setSeen] = useState(fingerprint(value))
  if (seen !== fingerprint(value)) {
    setSeen(fingerprint(value))
    if (draft?.standsFor !== fingerprint(value)) setDraft(undefined)
  }
  return {
    typed: draft?.typed,
    /** `next` is the value that it will give. Without it, the value stays. */
    keep: (typed: Typed, next = value) => setDraft({ typed, standsFor: fingerprint(next) }),
    drop: () => setDraft(undefined),
  }
}
