import { useMutation } from '@tanstack/react-query'
import { useState } from 'react'
import type { Json, JsonObject } from '../../schemas/json'
import { api, ApiError } from '../api'
import { refresh } from '../api/query-client'
import { refreshDocuments } from '../documents/documents'
import { textOf } from '../fields/values'
import { useFileErrors } from '../site-file/damage'
import { useKeptDraft } from '../site-file/use-kept-draft'
import { confirm } from '../ui/confirm'
import { describeError } from '../ui/form'
import { type Setting, SETTINGS } from './definitions'

/** The texts of the fields that were touched, by key. */
type Edits = Partial<Record<string, string>>

function toStored({ control }: Setting, text: string): Json {
  if (control === 'number') return Number(text)
  return control === 'code' ? text : text.trim()
}

const confirmPublishing = () =>
  confirm({
    title: 'Publish the files that state no status?',
    message: 'They count as drafts now. Once you save, any such post or page is on the site.',
    action: 'Save and publish them',
  })

/** Lays the user's edits over the stored settings, so that only those are ever sent. */
export function useSettingsForm(stored: JsonObject) {
  const { draft: edits = {}, setDraft, restoredNotice } = useKeptDraft<Edits>('settings')
  const problems = useFileErrors('settings')
  /** How often a save was stopped by a field. */
  const [refusals, setRefusals] = useState(0)

  const storedText = ({ key, read = textOf }: Setting) => read(stored[key])
  const valueOf = (setting: Setting) => edits[setting.key] ?? storedText(setting)
  const changed = SETTINGS.filter((setting) => valueOf(setting) !== storedText(setting))
  const faultOf = (setting: Setting) =>
    changed.includes(setting) ? setting.check?.(valueOf(setting).trim()) : undefined

  const saving = useMutation({
    async mutationFn(sent: Edits) {
      const changes = SETTINGS.flatMap((setting): [string, Json][] => {
        const text = sent[setting.key]
        return text === undefined ? [] : [[setting.key, toStored(setting, text)]]
      })
      await api.put('/settings', Object.fromEntries(changes))
      // The zone and the default status decide the state of documents.
      void refreshDocuments()
      await refresh('/settings')
    },
    onSuccess(_answer, sent) {
      // What was typed while the save was on its way is still unsaved.
      const newer = Object.entries(edits).filter(([key, text]) => text !== sent[key])
      setDraft(newer.length > 0 ? Object.fromEntries(newer) : undefined)
      setRefusals(0)
    },
    onError: () => void refresh('/problems'),
  })

  const refused = saving.error instanceof ApiError ? saving.error.details : []
  const isAbout = (key: string) => (problem: { message: string }) =>
    problem.message.startsWith(`${key} `)

  function errorOf(setting: Setting): string | undefined {
    const { key } = setting
    const told = changed.includes(setting)
      ? refused.find(({ field }) => field === key)
      : problems.find(isAbout(key))
    const message =
      told && isAbout(key)(told) ? `This${told.message.slice(key.length)}` : told?.message
    return (refusals > 0 ? faultOf(setting) : undefined) ?? message
  }

  function change(setting: Setting, text: string): void {
    const others = Object.entries(edits).filter(([key]) => key !== setting.key)
    if (text !== storedText(setting)) others.push([setting.key, text])
    setDraft(others.length > 0 ? Object.fromEntries(others) : undefined)
    if (!saving.isPending) saving.reset()
  }

  async function save(): Promise<void> {
    if (changed.length === 0 || saving.isPending) return
    if (changed.some(faultOf)) {
      setRefusals(refusals + 1)
      return
    }
    const sent = Object.fromEntries(changed.map((setting) => [setting.key, valueOf(setting)]))
    if (sent.defaultStatus === 'published' && !(await confirmPublishing())) return
    saving.mutate(sent)
  }

  function discard(): void {
    setDraft(undefined)
    setRefusals(0)
    saving.reset()
  }

  const wrong = changed.find(errorOf)
  const keys = [...SETTINGS.map(({ key }) => key), ...Object.keys(stored)]
  const otherFailure = saving.error ? describeError(saving.error) : undefined
  return {
    ...{ valueOf, errorOf, change, save, discard, changed, saving, refusals, restoredNotice },
    failure: wrong ? `Not saved: see “${wrong.label}”.` : otherFailure,
    damage: problems.find((problem) => !keys.some((key) => isAbout(key)(problem))),
  }
}
