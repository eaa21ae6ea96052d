import {
  CalendarClock,
  CopyPlus,
  ExternalLink,
  EyeOff,
  History,
  Keyboard,
  Link2,
  Trash2,
} from 'lucide-react'
import { useLocation } from 'wouter'
import { editorScreen, refreshDocuments } from '../documents/documents'
import { wayBack } from '../documents/way-back'
import { onSite, openTab } from '../place'
import { copyText } from '../ui/copy'
import { Menu } from '../ui/menu'
import { toast, toastError } from '../ui/toast'
import { makePreviewLink } from './preview/link'
import { bringBack, moveToTrash, saveAsDraft, unpublish } from './saving/deeds'
import type { Named } from './saving/remote'
import type { Saver } from './saving/saver'
import { textAt } from './saving/snapshot'

/** The dialogs that the top bar opens. */
export type Sheet = 'publish' | 'history' | 'changes' | 'shortcuts'

interface Props {
  saver: Saver
  isNarrow: boolean
  onOpen: (sheet: Sheet) => void
}

export function DocumentMenu({ saver, isNarrow, onOpen }: Props) {
  const [, navigate] = useLocation()
  const { edit } = saver
  const summary = edit.state.remote?.summary
  const { state = 'draft', url } = summary ?? {}
  const title = textAt(edit.state.edited, 'title')

  /** A command that needs the document to exist. */
  const onSaved = (work: (named: Named) => unknown) => ({
    isDisabled: !summary,
    run: () => void Promise.resolve(summary && work(summary)).catch(toastError),
  })

  async function copyPreviewLink(named: Named): Promise<void> {
    await saver.save()
    const link = await makePreviewLink(named)
    const run = () =>
      copyText(link.url).then(() =>
        toast('Preview link copied. Anyone who has it can see this text.'),
      )
    // Safari copies only in the instant of a click, so it needs another.
    await run().catch(() => toast('The preview link is ready.', { action: { label: 'Copy', run } }))
  }

  async function duplicate({ collection }: Named): Promise<void> {
    const copy = await saveAsDraft(collection, { ...edit.state.edited, title: `${title} (copy)` })
    navigate(editorScreen(copy))
    toast('You are now editing the copy, which is a draft.')
  }

  async function trash(named: Named): Promise<void> {
    await moveToTrash(saver)
    navigate(wayBack(edit.collection).to, { replace: true })
    async function run(): Promise<void> {
      const { id, note } = await bringBack(named)
      void refreshDocuments()
      navigate(editorScreen({ ...named, id }))
      if (note) toast(note)
    }
    toast(`“${title}” is in the trash.`, { action: { label: 'Undo', run } })
  }

  const backToDraft = () => unpublish(saver).then(() => toast('It is a draft again.'))
  return (
    <Menu
      label="More actions"
      commands={[
        state === 'published' &&
          typeof url === 'string' && {
            label: 'View on the site',
            icon: ExternalLink,
            run: () => openTab(onSite(url)),
          },
        { label: 'Copy a preview link', icon: Link2, ...onSaved(copyPreviewLink) },
        isNarrow && { label: 'History', icon: History, ...onSaved(() => onOpen('history')) },
        { label: 'Duplicate', icon: CopyPlus, ...onSaved(duplicate) },
        { label: 'Keyboard shortcuts', icon: Keyboard, run: () => onOpen('shortcuts') },
        state === 'scheduled' && {
          ...{ label: 'Reschedule…', icon: CalendarClock, startsGroup: true },
          run: () => onOpen('publish'),
        },
        state !== 'draft' && {
          label: state === 'scheduled' ? 'Unschedule' : 'Unpublish',
          ...{ icon: EyeOff, startsGroup: state !== 'scheduled', ...onSaved(backToDraft) },
        },
        {
          ...{ label: 'Move to the trash', icon: Trash2, isDestructive: true },
          ...{ startsGroup: state === 'draft', ...onSaved(trash) },
        },
      ]}
    />
  )
}
