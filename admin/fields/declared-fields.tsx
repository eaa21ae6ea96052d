import { memo } from 'react'
import type { CollectionSummary } from '../../schemas/collection'
import type { JsonObject } from '../../schemas/json'
import type { FieldProblem } from '../api'
import { FieldGrid } from './declared-value'
import { isSameForm } from './same-form'

interface Props {
  collection: CollectionSummary
  /** The front matter, as edited. */
  fields: JsonObject
  /** Gets only the field that changed. Null removes it. */
  onChange: (changes: JsonObject) => void
  problems: FieldProblem[]
}

/** The form that a collection's declaration describes. The editor has its own place for `title`. */
export const DeclaredFields = memo(function DeclaredFields({
  collection,
  fields,
  onChange,
  problems,
}: Props) {
  const { title, ...declared } = collection.fields
  if (Object.keys(declared).length === 0) return null
  return (
    <div className="declared-fields">
      <FieldGrid
        fields={declared}
        values={fields}
        prefix=""
        scope={{ collection: collection.name, problems }}
        onChange={(name, value) => onChange({ [name]: value })}
      />
    </div>
  )
}, isSameForm)
