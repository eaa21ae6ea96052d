import type { ApiToken } from '../../schemas/token'
import type { User } from '../../schemas/user'
import type { Data } from '../api'
import { useGet } from '../api/query-client'
import { type Choice, Field, TextField } from '../ui/fields'
import type { Filters } from './addresses'
import { FAMILIES, nameOf } from './event-names'

type Groups = [heading: string, choices: Choice[]][]

const TYPES: Groups = FAMILIES.map(({ name, label, types }) => [
  label,
  [
    ...(types.length > 1 ? [{ value: name, label: `${label} (all)` }] : []),
    ...types.map((type) => ({ value: type, label: nameOf(type) })),
  ],
])

const OTHER_ACTORS = [
  { value: 'visitor:', label: 'Visitors' },
  { value: 'disk:', label: 'Edits on disk' },
  { value: 'clock:', label: 'The schedule' },
  { value: 'shell:', label: 'Shell commands' },
  { value: 'plugin:', label: 'Aerie and plugins' },
]

const named = (kind: string, names: string[]) =>
  [...new Set(names)].map((name) => ({ value: `${kind}:${name}`, label: name }))

interface Props {
  filters: Filters
  onChange: (changes: Partial<Filters>) => void
}

export function FilterBar({ filters, onChange }: Props) {
  const { type, actorKind, actor, from, to } = filters
  const users = useGet<Data<User[]>>('/users').data?.data.map(({ username }) => username) ?? []
  const tokens = useGet<Data<ApiToken[]>>('/tokens').data?.data.map(({ name }) => name) ?? []

  function chooseActor(value: string): void {
    const [kind = '', ...name] = value.split(':')
    onChange({ actorKind: kind, actor: name.join(':') })
  }

  return (
    <div className="audit-filters" role="search" aria-label="Filters">
      <GroupedSelect
        label="What"
        all="Everything"
        groups={TYPES}
        chosen={{ value: type, label: type }}
        onChange={(type) => onChange({ type })}
      />
      <GroupedSelect
        label="Who"
        all="Anyone"
        groups={[
          ['Users', named('user', users)],
          ['API tokens', named('token', tokens)],
          ['Others', OTHER_ACTORS],
        ]}
        chosen={{
          value: (actorKind || actor) && `${actorKind}:${actor}`,
          label: actor || actorKind,
        }}
        onChange={chooseActor}
      />
      <TextField
        label="From"
        type="date"
        max={to || '9998-12-31'}
        value={from}
        onChange={(from) => onChange({ from })}
      />
      <TextField
        label="To"
        type="date"
        min={from}
        max="9998-12-31"
        value={to}
        onChange={(to) => onChange({ to })}
      />
    </div>
  )
}

interface SelectProps {
  label: string
  all: string
  groups: Groups
  /** The address may name what no group has, such as a user who was deleted. */
  chosen: Choice
  onChange: (value: string) => void
}

function GroupedSelect({ label, all, groups, chosen, onChange }: SelectProps) {
  const option = ({ value, label }: Choice) => (
    <option key={value} value={value}>
      {label}
    </option>
  )
  const isListed = groups.some(([, choices]) => choices.some(({ value }) => value === chosen.value))
  return (
    <Field label={label}>
      {(control) => (
        <select
          className="input"
          value={chosen.value}
          onChange={(event) => onChange(event.target.value)}
          {...control}
        >
          <option value="">{all}</option>
          {chosen.value && !isListed && option(chosen)}
          {groups
            .filter(([, choices]) => choices.length > 0)
            .map(([heading, choices]) => (
              <optgroup key={heading} label={heading}>
                {choices.map(option)}
              </optgroup>
            ))}
        </select>
      )}
    </Field>
  )
}
