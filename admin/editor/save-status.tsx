import { Check, CircleAlert, Clock, CloudOff, HardDrive, type LucideIcon } from 'lucide-react'
import type { Tone } from '../ui/notice'
import type { Edit } from './saving/edit'
import { keyOf } from './saving/rules'
import { labelOf } from './versions/field-words'

interface Status {
  text: string
  icon?: LucideIcon
  tone?: Tone
  /** What keeps the text out of the file. */
  lack?: string
}

function statusOf(edit: Edit): Status {
  const { remote, trouble, conflict, isKept, isSaving } = edit.state
  if (conflict) return { text: 'Not saved', icon: CircleAlert, tone: 'warning' }
  if (trouble?.kind === 'passing' && isKept) {
    return { text: 'Kept in this browser', icon: CloudOff, tone: 'warning' }
  }
  if (trouble || !isKept) return { text: 'Not saved', icon: CircleAlert, tone: 'danger' }

  const [problem] = edit.problems
  const name = problem && labelOf(edit.collection, keyOf(problem))
  const isMissing = problem?.message.endsWith('required')
  const lack = name ? `${name} ${isMissing ? 'is missing' : 'needs a look'}` : undefined
  if (!remote && !edit.isUnsaved) return { text: '' }
  if (!remote && problem) return { text: 'Kept in this browser', icon: HardDrive, lack }
  if (edit.isUnsaved || isSaving) return { text: 'Saving…' }
  if (!remote?.pending) return { text: 'Saved', icon: Check }
  const isDraft = remote.summary.state === 'draft'
  return isDraft
    ? { text: 'Changes kept', icon: Clock, lack }
    : { text: 'Changes waiting', icon: Clock, tone: 'info' }
}

/** Where the words are. Notices announce what goes wrong, so that this need not speak at each pause. */
export function SaveStatus({ edit, onProblems }: { edit: Edit; onProblems: () => void }) {
  const { text, icon: Icon, tone, lack } = statusOf(edit)
  return (
    <p className="editor-status" data-tone={tone}>
      {Icon && <Icon />}
      <span className="one-line" role="status" aria-live="off" aria-label="Save status">
        {text}
      </span>
      {lack && (
        <button type="button" className="editor-status-action one-line" onClick={onProblems}>
          {lack}
        </button>
      )}
    </p>
  )
}
