import { ChevronDown } from 'lucide-react'
import { useState } from 'react'
import { ChoiceCards } from '../access/choice-cards'
import { FAMILIES, type Family, nameOf } from '../audit/event-names'
import { Button } from '../ui/button'
import { Checkbox, FieldNote } from '../ui/fields'
import { patternsFor, typesIn } from './patterns'

const WAYS = {
  content: {
    label: 'Content changes',
    meaning: 'Every change to documents, media, settings and the menu.',
  },
  chosen: { label: 'Chosen events', meaning: 'Only publishing, say, or sign-ins too.' },
}

interface Props {
  value: string[]
  onChange: (patterns: string[]) => void
  error?: string
}

export function EventField({ value, onChange, error }: Props) {
  const way = value.join() === '*' ? 'content' : 'chosen'
  const [lastChosen, setLastChosen] = useState<string[]>([])
  const chosen = typesIn(value)

  function chooseWay(next: keyof typeof WAYS): void {
    if (next === 'content') setLastChosen(value)
    onChange(next === 'content' ? ['*'] : lastChosen)
  }
  const toggle = (types: string[], isOn: boolean) =>
    onChange(patternsFor(isOn ? [...chosen, ...types] : chosen.filter((t) => !types.includes(t))))

  return (
    <>
      <ChoiceCards label="Send" choices={WAYS} value={way} onChange={chooseWay} />
      {way === 'chosen' && (
        <fieldset className="webhooks-families">
          <legend className="visually-hidden">Events</legend>
          {FAMILIES.map((family) => (
            <FamilyChoice key={family.name} {...{ family, chosen, toggle }} isWrong={!!error} />
          ))}
        </fieldset>
      )}
      <FieldNote error={way === 'chosen' && value.length === 0 ? error : undefined} />
    </>
  )
}

interface FamilyProps {
  family: Family
  chosen: string[]
  toggle: (types: string[], isOn: boolean) => void
  isWrong: boolean
}

function FamilyChoice({ family: { label, types }, chosen, toggle, isWrong }: FamilyProps) {
  const count = types.filter((type) => chosen.includes(type)).length
  const isPartly = count > 0 && count < types.length
  const [isOpen, setOpen] = useState(isPartly)
  const markPartly = (box: HTMLInputElement | null) => {
    if (box) box.indeterminate = isPartly
  }
  return (
    <div className="webhooks-family">
      <label className="checkbox">
        <input
          ref={markPartly}
          type="checkbox"
          checked={count === types.length}
          onChange={(event) => toggle(types, event.target.checked)}
          aria-invalid={isWrong || undefined}
        />
        {label}
      </label>
      {types.length > 1 && (
        <Button
          kind="quiet"
          className="small"
          aria-expanded={isOpen}
          onClick={() => setOpen(!isOpen)}
        >
          <span className="visually-hidden">{label}:</span> {count} of {types.length}
          <ChevronDown />
        </Button>
      )}
      {isOpen && (
        <div className="webhooks-types">
          {types.map((type) => (
            <Checkbox
              key={type}
              label={nameOf(type)}
              hint={<code>{type}</code>}
              value={chosen.includes(type)}
              onChange={(isOn) => toggle([type], isOn)}
            />
          ))}
        </div>
      )}
    </div>
  )
}
