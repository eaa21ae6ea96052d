import { textOf } from '../fields/values'
import { MediaField } from '../media/media-field'
import { Button } from '../ui/button'
import { Checkbox, type Choice, SelectField, TextArea, TextField } from '../ui/fields'
import type { Setting } from './definitions'

interface Props {
  setting: Setting
  value: string
  error?: string
  onChange: (value: string) => void
}

const ZONES = [...new Set(['UTC', ...Intl.supportedValuesOf('timeZone')])].map((value) => {
  return { value, label: value.replaceAll('_', ' ') }
})
const OWN_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone
const VERBATIM = { spellCheck: false, autoCapitalize: 'none', autoComplete: 'off' }

/** A stored value shows even if it is none of the choices. */
const including = (choices: Choice[], value: string) =>
  choices.some((choice) => choice.value === value) ? choices : [{ value, label: value }, ...choices]

export function SettingField({ setting, value, error, onChange }: Props) {
  const { label, hint, placeholder, control } = setting
  const shared = { label, hint, error, value, onChange }
  switch (control) {
    case undefined:
      return <TextField {...shared} placeholder={placeholder} />
    case 'url':
      return <TextField {...shared} {...VERBATIM} placeholder={placeholder} inputMode="url" />
    case 'number':
      return <TextField {...shared} className="settings-number" inputMode="numeric" />
    case 'lines':
      return <TextArea {...shared} rows={2} />
    case 'code':
      return <TextArea {...shared} {...VERBATIM} className="settings-code" />
    case 'switch':
      return (
        <Checkbox
          {...shared}
          value={value === 'on'}
          onChange={(isOn) => onChange(isOn ? 'on' : 'off')}
        />
      )
    case 'image':
      return <MediaField {...shared} onChange={(file) => onChange(textOf(file?.url))} />
    case 'zone':
      return (
        <div className="settings-zone">
          <SelectField {...shared} choices={including(ZONES, value)} />
          {value !== OWN_ZONE && (
            <Button onClick={() => onChange(OWN_ZONE)}>Use {OWN_ZONE}, as this device does</Button>
          )}
        </div>
      )
    default:
      return <SelectField {...shared} choices={including(control, value)} />
  }
}
