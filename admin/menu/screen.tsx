import './menu.css'
import { ExternalLink, ListTree, Pencil, Plus, Trash2, Undo2 } from 'lucide-react'
import { useState } from 'react'
import type { MenuItem } from '../../schemas/menu'
import type { Data } from '../api'
import { useGet } from '../api/query-client'
import { plainTextOf } from '../fields/values'
import { SaveBar } from '../site-file/action-bar'
import { DamageNotice, useFileErrors } from '../site-file/damage'
import { afterMove, type Move, Outline } from '../sortable/outline'
import { focusRow, SortableTree } from '../sortable/sortable-tree'
import { useCollapsed } from '../sortable/use-collapsed'
import { Button, IconButton } from '../ui/button'
import { describeError } from '../ui/form'
import type { Command } from '../ui/menu'
import { Page } from '../ui/page'
import { useUndoKey } from '../ui/shortcut'
import { Empty, Loaded } from '../ui/states'
import { ConflictNotice } from './conflict-notice'
import { type Entry, entryOf, freeId, without } from './entries'
import { ItemDialog } from './item-dialog'
import { useMenuDraft } from './use-menu-draft'

/** The item that the dialog is for: one that is there, or a new one below `parent`. */
type Subject = { entry: Entry; parent?: undefined } | { entry?: undefined; parent?: Entry }

const HEAD = { title: 'Menu', description: 'The links that your theme shows on every page.' }

export default function Screen() {
  const query = useGet<Data<MenuItem[]>>('/menu')
  if (query.data) return <MenuEditor items={query.data.data} />
  return (
    <Page {...HEAD}>
      <Loaded query={query} lines={6}>
        {() => null}
      </Loaded>
    </Page>
  )
}

function MenuEditor({ items }: { items: MenuItem[] }) {
  const menu = useMenuDraft(items)
  const { entries, saving, conflict, lastDeed } = menu
  const [damage] = useFileErrors('menu')
  const [subject, setSubject] = useState<Subject>()
  const collapsed = useCollapsed('menu')
  const outline = new Outline(entries)
  useUndoKey(menu.undo)

  function finish({ entry, parent }: Subject, changes: MenuItem): void {
    const id = entry?.id ?? freeId(plainTextOf(changes.title), new Set(entries.map(({ id }) => id)))
    // It may have been moved or removed elsewhere while the dialog was open.
    const old = outline.find(id)
    const above = old ? old.parent : (outline.find(parent?.id ?? null)?.id ?? null)
    const done = entryOf(id, above, { id, ...(old ?? entry)?.fields, ...changes })
    const next = old ? entries.map((each) => (each === old ? done : each)) : [...entries, done]
    if (Object.keys(changes).length > 0)
      menu.edit(next, `${old ? 'Edited' : 'Added'} “${done.title}”`)
    setSubject(undefined)
    if (old) return
    if (above !== null) collapsed.set([above], false)
    focusRow(id)
  }

  function remove(entry: Entry): void {
    const rest = without(entries, entry)
    const place = outline.rows(collapsed.ids).findIndex(({ node }) => node === entry)
    const rows = new Outline(rest).rows(collapsed.ids)
    menu.edit(rest, `Removed “${entry.title}”`)
    const next = rows[place] ?? rows.at(-1)
    if (next) focusRow(next.node.id)
  }

  function move(wanted: Move): boolean {
    menu.edit(afterMove(entries, wanted), `Moved “${outline.find(wanted.id)?.title ?? ''}”`)
    return true
  }

  const commandsOf = (entry: Entry, moves: Command[]): Command[] => [
    { label: 'Edit', icon: Pencil, run: () => setSubject({ entry }) },
    { label: 'Add an item below', icon: Plus, run: () => setSubject({ parent: entry }) },
    ...moves,
    {
      label: 'Remove',
      icon: Trash2,
      isDestructive: true,
      startsGroup: true,
      run: () => remove(entry),
    },
  ]

  const add = (
    <Button icon={Plus} onClick={() => setSubject({})}>
      Add an item
    </Button>
  )
  const isOvertaken = conflict && saving.data === false
  const refusal = isOvertaken ? 'Not saved: choose whose menu to keep.' : undefined
  return (
    <Page {...HEAD} actions={add}>
      {damage && <DamageNotice name="menu" problem={damage} />}
      {menu.restoredNotice}
      {conflict && (
        <ConflictNotice {...conflict} onTakeTheirs={menu.discard} onKeepMine={menu.overwrite} />
      )}
      {entries.length > 0 ? (
        <SortableTree label="Menu items" onMove={move} {...{ outline, collapsed, commandsOf }}>
          {(entry) => <EntryRow entry={entry} onEdit={() => setSubject({ entry })} />}
        </SortableTree>
      ) : (
        <Empty icon={ListTree} title="The menu is empty">
          Add an item for a page, a post, a category or any other address.
        </Empty>
      )}
      <SaveBar
        unsaved={menu.isChanged ? `Unsaved changes${lastDeed ? ` · ${lastDeed}` : ''}` : undefined}
        failure={saving.error ? describeError(saving.error) : refusal}
        isSaving={saving.isPending}
        wasSaved={saving.data === true}
        onSave={menu.save}
        onDiscard={menu.discard}
      >
        <IconButton label="Undo" icon={Undo2} aria-disabled={!lastDeed} onClick={menu.undo} />
      </SaveBar>
      {subject && (
        <ItemDialog
          heading={headingOf(subject)}
          item={subject.entry?.fields}
          onDone={(changes) => finish(subject, changes)}
          onClose={() => setSubject(undefined)}
        />
      )}
    </Page>
  )
}

function headingOf({ entry, parent }: Subject): string {
  if (entry) return `Edit “${entry.title}”`
  return parent ? `Add an item below “${parent.title}”` : 'Add an item'
}

function EntryRow({ entry: { title, fields }, onEdit }: { entry: Entry; onEdit: () => void }) {
  return (
    <>
      <div className="sortable-names">
        <button type="button" className="sortable-title one-line" dir="auto" onClick={onEdit}>
          {title}
        </button>
        <span className="muted small one-line">{plainTextOf(fields.url)}</span>
      </div>
      {plainTextOf(fields.class) && (
        <code className="menu-class muted one-line wide-only">{plainTextOf(fields.class)}</code>
      )}
      {fields.target === '_blank' && (
        <ExternalLink className="muted" role="img" aria-label="Opens in a new tab" />
      )}
    </>
  )
}
