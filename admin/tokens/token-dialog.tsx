import { DateTime, Duration } from 'luxon'
import { useState } from 'react'
import type { IssuedToken, Scope } from '../../schemas/token'
import { ConfirmedDialog } from '../access/confirmed-dialog'
import { api, type Data, refusal } from '../api'
import { refresh } from '../api/query-client'
import { useTimezone } from '../api/site'
import { SelectField, TextField } from '../ui/fields'
import { problemAt } from '../ui/form'
import { ScopeField } from './scope-field'
import { PRESETS } from './scopes'

const LIFETIMES = [
  { value: 'never', label: 'Never' },
  { value: 'P7D', label: 'In 7 days' },
  { value: 'P30D', label: 'In 30 days' },
  { value: 'P90D', label: 'In 90 days' },
  { value: 'P1Y', label: 'In a year' },
  { value: 'day', label: 'On a day that I choose' },
]

interface Props {
  onIssued: (token: IssuedToken) => void
  onClose: () => void
}

export function TokenDialog({ onIssued, onClose }: Props) {
  const zone = useTimezone()
  const [name, setName] = useState('')
  const [scopes, setScopes] = useState<Scope[]>(PRESETS.frontend.scopes)
  const [lifetime, setLifetime] = useState('never')
  const [day, setDay] = useState('')

  function expiry(): number | undefined {
    if (lifetime === 'never') return undefined
    if (lifetime === 'day') return DateTime.fromISO(day, { zone }).endOf('day').toMillis()
    return DateTime.now().plus(Duration.fromISO(lifetime)).toMillis()
  }

  async function create(confirmation: object): Promise<void> {
    if (scopes.length === 0) throw refusal('scopes', 'Choose at least one thing that it may do.')
    const body = { name, scopes, expiresAt: expiry(), ...confirmation }
    const { data } = await api.post<Data<IssuedToken>>('/tokens', body)
    onIssued(data)
    await refresh('/tokens')
  }

  return (
    <ConfirmedDialog
      title="New API token"
      action="Create token"
      fields={['name', 'scopes', 'expiresAt']}
      run={create}
      onClose={onClose}
    >
      {(error) => (
        <>
          <TextField
            label="Name"
            hint="Shown in the audit log, and as the author of what it writes."
            value={name}
            onChange={setName}
            error={problemAt(error, 'name')}
            maxLength={254}
            autoComplete="off"
            autoFocus
            required
          />
          <ScopeField value={scopes} onChange={setScopes} error={problemAt(error, 'scopes')} />
          <div className="tokens-expiry">
            <SelectField
              label="Expires"
              choices={LIFETIMES}
              value={lifetime}
              onChange={setLifetime}
              error={lifetime === 'day' ? undefined : problemAt(error, 'expiresAt')}
            />
            {lifetime === 'day' && (
              <TextField
                label="Last day"
                hint={`It works until that day ends in ${zone}.`}
                type="date"
                value={day}
                onChange={setDay}
                error={problemAt(error, 'expiresAt')}
                min={DateTime.now().setZone(zone).toFormat('yyyy-MM-dd')}
                max="9998-12-31"
                required
              />
            )}
          </div>
        </>
      )}
    </ConfirmedDialog>
  )
}
