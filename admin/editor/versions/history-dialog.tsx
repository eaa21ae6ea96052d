import './history-dialog.css'
import { useMutation, useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import { ListBox, ListBoxItem } from 'react-aria-components'
import type { RevisionSummary } from '../../../schemas/history'
import { Button } from '../../ui/button'
import { Dialog } from '../../ui/dialog'
import { SelectField } from '../../ui/fields'
import { describeError } from '../../ui/form'
import { Badge, Notice } from '../../ui/notice'
import { Loaded } from '../../ui/states'
import { Time } from '../../ui/time'
import { toast } from '../../ui/toast'
import { restore, withStandingOf } from '../saving/deeds'
import type { Edit } from '../saving/edit'
import type { LocalCopy } from '../saving/local-copies'
import { withCopy } from '../saving/opening'
import { listRevisions, type Named, readRevision } from '../saving/remote'
import type { Saver } from '../saving/saver'
import { differs, type Snapshot, toSnapshot } from '../saving/snapshot'
import { Difference } from './difference'

const REASONS: Record<RevisionSummary['reason'] | LocalCopy['reason'], string> = {
  ...{ found: 'Found on disk', created: 'Created', saved: 'Saved', autosaved: 'Autosaved' },
  ...{ restored: 'Restored', unsaved: 'Never saved', discarded: 'Discarded changes' },
  ...{ mine: 'My side of a conflict', theirs: 'Their side of a conflict' },
  replaced: 'Replaced changes',
}

const COMPARISONS = [
  { value: 'now', label: 'What restoring would change' },
  { value: 'previous', label: 'What this revision changed' },
]

/** A revision, or a copy in this browser. */
interface Entry {
  id: string
  at: number
  note: string
  isCurrent?: boolean
  number?: number
  previous?: number
  snapshot?: Snapshot
}

async function listEntries(edit: Edit, named: Named): Promise<Entry[]> {
  const revisions = (await listRevisions(named)).map((revision, at, all): Entry => {
    const { number, reason, savedAt, savedBy, isCurrent } = revision
    const how = savedBy.kind === 'disk' && reason !== 'found' ? 'Edited on disk' : REASONS[reason]
    const note = savedBy.kind !== 'disk' && savedBy.name ? `${how} by ${savedBy.name}` : how
    const place = { number, previous: all[at + 1]?.number, isCurrent }
    return { id: String(number), at: Date.parse(savedAt), note, ...place }
  })
  const copies = edit.copies.list(named.id).map((copy): Entry => ({
    ...{ id: copy.key, at: copy.keptAt, note: `${REASONS[copy.reason]}, in this browser` },
    snapshot: copy.reason === 'unsaved' ? withCopy(edit.state.edited, copy) : copy.snapshot,
  }))
  // The time of an edit on disk is the file's, so revisions keep the order of their numbers.
  const entries = [...revisions]
  for (const copy of copies) {
    const place = entries.findIndex(({ at }) => at < copy.at)
    entries.splice(place < 0 ? entries.length : place, 0, copy)
  }
  return entries
}

/** A file that cannot be read is shown whole, as its body. */
async function readSnapshot(named: Named, number?: number) {
  if (number === undefined) return { snapshot: {}, isReadable: true }
  const { metadata, content, text } = await readRevision(named, number)
  return { snapshot: toSnapshot(metadata ?? {}, content ?? text), isReadable: metadata !== null }
}

/** Revisions that share a run of autosaves change, so nothing is kept between openings. */
const UNCACHED = { gcTime: 0, refetchOnWindowFocus: false }

export function HistoryDialog(props: { saver: Saver; named: Named; onClose: () => void }) {
  const { saver, named, onClose } = props
  const { edit } = saver
  const { edited, remote } = edit.state
  const [chosenId, setChosenId] = useState<string>()
  const [comparison, setComparison] = useState('now')

  const entries = useQuery({
    queryKey: ['editor-history', named.id],
    queryFn: () => saver.save().then(() => listEntries(edit, named)),
    ...UNCACHED,
  })
  const all = entries.data ?? []
  const entry =
    all.find(({ id }) => id === chosenId) ?? all.find((each) => !each.isCurrent) ?? all[0]
  const texts = useQuery({
    queryKey: ['editor-history', named.id, entry?.id],
    queryFn: async () => {
      const read = [
        readSnapshot(named, entry?.number),
        readSnapshot(named, entry?.previous),
      ] as const
      const [own, previous] = await Promise.all(read)
      return { ...own, snapshot: entry?.snapshot ?? own.snapshot, previous: previous.snapshot }
    },
    enabled: entry !== undefined,
    ...UNCACHED,
  })
  const restored = texts.data?.isReadable && withStandingOf(edited, texts.data.snapshot)
  const canRestore = restored && differs(edited, restored)
  const isWithNow = !entry?.number || (comparison === 'now' && canRestore)

  const restoring = useMutation({
    mutationFn: (snapshot: Snapshot) => restore(saver, snapshot, entry?.number),
    onSuccess() {
      const waits = remote?.summary.state !== 'draft' && edit.state.remote?.pending
      const action = { label: 'Undo', run: () => restore(saver, edited) }
      toast(waits ? 'Restored. The changes wait to be published.' : 'Restored.', { action })
      onClose()
    },
  })

  const footer = (
    <>
      <p className="history-note muted small">Restoring keeps the address, status and date.</p>
      <Button
        kind="primary"
        disabled={!canRestore}
        isBusy={restoring.isPending}
        onClick={() => restored && restoring.mutate(restored)}
      >
        Restore this version
      </Button>
    </>
  )
  return (
    <Dialog title="History" size="large" className="history" onClose={onClose} footer={footer}>
      <Loaded query={entries}>
        {() => (
          <div className="history-panes">
            <ListBox
              className="history-list"
              aria-label="Versions"
              selectionMode="single"
              selectionBehavior="replace"
              escapeKeyBehavior="none"
              disallowEmptySelection
              selectedKeys={entry ? [entry.id] : []}
              onSelectionChange={(keys) => setChosenId(String(Array.from(keys)[0]))}
            >
              {all.map(({ id, at, note, isCurrent }) => (
                <ListBoxItem key={id} id={id} className="option" textValue={note}>
                  <span className="row">
                    <Time value={at} isExact />
                    {isCurrent && <Badge>Current</Badge>}
                  </span>
                  <span className="muted small">{note}</span>
                </ListBoxItem>
              ))}
            </ListBox>
            <section className="history-text stack" aria-label="Changes" tabIndex={0}>
              {restoring.error && <Notice tone="danger">{describeError(restoring.error)}</Notice>}
              <SelectField
                label="Show"
                isLabelHidden
                choices={COMPARISONS}
                disabled={!entry?.number || !canRestore}
                value={isWithNow ? 'now' : 'previous'}
                onChange={setComparison}
              />
              <Loaded query={texts}>
                {({ snapshot, previous, isReadable }) => (
                  <>
                    {!isReadable && <Notice tone="warning">This file could not be read.</Notice>}
                    <Difference
                      collection={edit.collection}
                      from={isWithNow ? edited : previous}
                      to={isWithNow && restored ? restored : snapshot}
                    />
                  </>
                )}
              </Loaded>
            </section>
          </div>
        )}
      </Loaded>
    </Dialog>
  )
}
