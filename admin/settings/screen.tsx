import './settings.css'
import { type ReactNode, useEffect, useId, useRef } from 'react'
import type { JsonObject } from '../../schemas/json'
import type { Data } from '../api'
import { useGet } from '../api/query-client'
import { SaveBar } from '../site-file/action-bar'
import { DamageNotice } from '../site-file/damage'
import { confirm } from '../ui/confirm'
import { Notice } from '../ui/notice'
import { Page } from '../ui/page'
import { Loaded } from '../ui/states'
import { plural } from '../ui/words'
import { GROUPS } from './definitions'
import { OtherSettings } from './other-settings'
import { SettingField } from './setting-field'
import { useSettingsForm } from './use-settings-form'

export default function Screen() {
  // The shell's copy may be half a minute old, which is too old to edit.
  const query = useGet<Data<JsonObject>>('/settings')
  return (
    <Page title="Settings">
      <Loaded query={query}>{({ data }) => <SettingsForm stored={data} />}</Loaded>
    </Page>
  )
}

function SettingsForm({ stored }: { stored: JsonObject }) {
  const form = useSettingsForm(stored)
  const { changed, saving, refusals, damage } = form
  const frame = useRef<HTMLFormElement>(null)
  const showFault = () => frame.current?.querySelector<HTMLElement>('[aria-invalid]')?.focus()
  useEffect(() => (refusals > 0 ? showFault() : undefined), [refusals])
  useEffect(() => (saving.error ? showFault() : undefined), [saving.error])

  async function discard(): Promise<void> {
    const message = `You changed: ${changed.map(({ label }) => label).join(', ')}.`
    const question = {
      title: 'Discard your changes?',
      action: 'Discard changes',
      isDestructive: true,
    }
    if (await confirm({ ...question, message })) form.discard()
  }

  return (
    <>
      {damage && <DamageNotice name="settings" problem={damage} />}
      {changed.length > 0 && form.restoredNotice}
      <form
        ref={frame}
        noValidate
        onSubmit={(event) => {
          event.preventDefault()
          void form.save()
        }}
      >
        {GROUPS.map(({ title, description, warning, settings }) => (
          <Section key={title} {...{ title, description }}>
            {warning && <Notice>{warning}</Notice>}
            {settings.map((setting) => (
              <SettingField
                key={setting.key}
                setting={setting}
                value={form.valueOf(setting)}
                error={form.errorOf(setting)}
                onChange={(text) => form.change(setting, text)}
              />
            ))}
          </Section>
        ))}
        <Section
          title="Other settings"
          description="Also in settings.json, for themes or plugins. Saving leaves them as they are."
        >
          <OtherSettings stored={stored} />
        </Section>
        {/* Lets Enter in a field save. */}
        <input type="submit" hidden />
      </form>
      <SaveBar
        unsaved={changed.length > 0 ? plural(changed.length, 'unsaved change') : undefined}
        failure={form.failure}
        isSaving={saving.isPending}
        wasSaved={saving.isSuccess}
        onSave={() => void form.save()}
        onDiscard={() => void discard()}
      />
    </>
  )
}

function Section(props: { title: string; description: string; children: ReactNode }) {
  const id = useId()
  return (
    <section className="settings-group" aria-labelledby={id}>
      <div>
        <h2 id={id}>{props.title}</h2>
        <p className="muted small">{props.description}</p>
      </div>
      <div className="settings-fields">{props.children}</div>
    </section>
  )
}
