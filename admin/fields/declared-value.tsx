import { useId } from 'react'
import type { Field, Fields } from '../../schemas/collection'
import type { Json, JsonObject } from '../../schemas/json'
import type { FieldProblem } from '../api'
import { Checkbox, FieldNote } from '../ui/fields'
import { DateTimeField } from './date-time-field'
import { DocumentListPicker, DocumentPicker } from './document-picker'
import { ListValue } from './list-value'
import { MarkdownValue } from './markdown-value'
import { MediaValue } from './media-value'
import { Misfit, NumberValue, SelectValue, TextValue, type ValueProps } from './plain-fields'
import { EXPECTED, fits } from './shapes'
import { TermPicker } from './term-picker'
import { isObject, itemsOf, textOf, valueAt, withValue } from './values'
import { errorAt, hintOf, labelOf } from './wording'

interface Scope {
  collection: string
  problems: FieldProblem[]
}

interface Props extends ValueProps {
  field: Field
  /** Dotted, as problems name it. */
  path: string
  scope: Scope
}

/** Text that may be longer than this gets more than a line. */
const ONE_LINE = 160

const ANSWERS = ['Yes', 'No']

/** The controls for the fields of a collection, or of an object. */
export function FieldGrid(props: {
  fields: Fields
  values: JsonObject
  onChange: (name: string, value: Json) => void
  prefix: string
  scope: Scope
}) {
  const { fields, values, onChange, prefix, scope } = props
  return (
    <div className="value-grid">
      {Object.entries(fields).map(([name, field]) => (
        <div
          key={name}
          className="value-cell"
          data-type={field.type}
          data-required={(field.required && field.default === undefined) || undefined}
        >
          <DeclaredValue
            {...{ field, scope }}
            path={prefix + name}
            label={labelOf(name, field)}
            hint={hintOf(name, field)}
            value={valueAt(values, name)}
            onChange={(value) => onChange(name, value)}
          />
        </div>
      ))}
    </div>
  )
}

function DeclaredValue({ field, path, scope, ...given }: Props) {
  const { type, of = { type: 'text' } } = field
  const { label, onChange } = given
  const own = { ...given, error: errorAt(scope.problems, path, label) }
  // Text shows its default as a placeholder, or it could never be emptied to type something else.
  const placeholder = textOf(field.default) || undefined
  const value = given.value ?? field.default
  const filled = { ...own, value }
  // Taking the field away would bring its default back.
  const changeList = (items: Json) =>
    onChange(itemsOf(items).length > 0 ? items : field.default === undefined ? null : [])

  const holdsText = (type === 'list' ? of : field).type === 'text'
  if (
    holdsText &&
    (path === 'tags' || (path === 'category' && type === 'text' && !Array.isArray(value)))
  ) {
    const kind = path === 'tags' ? 'tags' : 'categories'
    const change = type === 'list' ? changeList : onChange
    return <TermPicker {...filled} collection={scope.collection} kind={kind} onChange={change} />
  }
  if (!fits(given.value, field)) return <Misfit {...own} expected={EXPECTED[type]} />

  switch (type) {
    case 'text': {
      const isLong = Number(field.max) > ONE_LINE || path === 'excerpt'
      return <TextValue {...own} placeholder={placeholder} isLong={isLong} />
    }
    case 'markdown':
      return <MarkdownValue {...own} placeholder={placeholder} />
    case 'number':
      return <NumberValue {...own} placeholder={placeholder} isUnsigned={Number(field.min) >= 0} />
    case 'boolean': {
      if (!field.required || field.default !== undefined) {
        return <Checkbox {...own} value={value === true} />
      }
      // An empty box could not tell "no" from the lack of an answer, which a save refuses.
      const word = typeof value === 'boolean' ? ANSWERS[Number(!value)] : undefined
      const answer = (chosen: Json) => onChange(chosen === ANSWERS[0])
      return (
        <SelectValue {...own} value={word} options={ANSWERS} mayBeEmpty={false} onChange={answer} />
      )
    }
    case 'date':
      return <DateTimeField {...own} value={textOf(value)} takesDayAlone />
    case 'select': {
      const mayBeEmpty = !field.required && field.default === undefined
      return <SelectValue {...filled} options={field.options ?? []} mayBeEmpty={mayBeEmpty} />
    }
    case 'media':
      return <MediaValue {...filled} type="any" />
    case 'reference':
      return <DocumentPicker {...filled} collection={field.collection ?? ''} />
    case 'object':
      return <ObjectValue {...filled} {...{ field, path, scope }} />
    case 'list': {
      const list = { ...filled, onChange: changeList }
      if (of.type === 'reference') {
        return <DocumentListPicker {...list} collection={of.collection ?? ''} />
      }
      const most = typeof field.max === 'number' ? field.max : undefined
      const error = errorAt(scope.problems, path, label, [...itemsOf(value).keys()])
      const itemRules = { ...of, required: true, default: undefined }
      return (
        <ListValue {...list} of={of} most={most} error={error}>
          {(item, index) => (
            <DeclaredValue
              {...item}
              hint={of.type === 'object' ? undefined : hintOf('', of)}
              field={itemRules}
              path={`${path}.${index ?? 'new'}`}
              scope={scope}
            />
          )}
        </ListValue>
      )
    }
  }
}

function ObjectValue({ label, isLabelHidden, hint, value, onChange, field, path, scope }: Props) {
  const [noteId, { fields = {} }] = [useId(), field]
  const values = isObject(value) ? value : {}
  const error = errorAt(scope.problems, path, label, Object.keys(fields))
  const others = Object.keys(values).filter((key) => !Object.hasOwn(fields, key))

  function change(name: string, inner: Json): void {
    const next = withValue(values, name, inner)
    onChange(Object.keys(next).length > 0 || field.default !== undefined ? next : null)
  }
  return (
    <fieldset className="value-group" aria-describedby={error || hint ? noteId : undefined}>
      <legend className={isLabelHidden ? 'visually-hidden' : 'field-label'}>{label}</legend>
      <FieldNote id={noteId} hint={hint} error={error} />
      <div className={isLabelHidden ? 'value-object' : 'value-object value-frame'}>
        <FieldGrid {...{ fields, values, scope }} prefix={`${path}.`} onChange={change} />
        {others.length > 0 && (
          <FieldNote hint={`Also in the file, and kept: ${others.join(', ')}.`} />
        )}
      </div>
    </fieldset>
  )
}
