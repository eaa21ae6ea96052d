import './action-bar.css'
import { CircleAlert, CircleCheck, CircleDot } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button } from '../ui/button'
import { useShortcut } from '../ui/shortcut'
import { MOD_KEY } from '../ui/words'

const ICONS = { success: CircleCheck, warning: CircleDot, danger: CircleAlert }

interface BarProps {
  tone: keyof typeof ICONS
  message: string
  /** Buttons. */
  children: ReactNode
}

/** How the work on a screen stands. It stays in view at the foot of the window. */
export function ActionBar({ tone, message, children }: BarProps) {
  const Icon = ICONS[tone]
  return (
    <div className="action-bar" data-tone={tone}>
      <p role="status">
        <Icon />
        <span>{message}</span>
      </p>
      <div className="row">{children}</div>
    </div>
  )
}

interface SaveProps {
  /** What is not saved, in words. Absent when all is. */
  unsaved?: string
  /** Why the last try failed. */
  failure?: string
  isSaving: boolean
  wasSaved: boolean
  onSave: () => void
  onDiscard: () => void
  children?: ReactNode
}

export function SaveBar(props: SaveProps) {
  const { unsaved, failure, isSaving, wasSaved, onSave, onDiscard, children } = props
  const isIdle = unsaved === undefined || isSaving
  const save = () => (isIdle ? undefined : onSave())
  useShortcut('s', save)
  const standing: Omit<BarProps, 'children'> =
    unsaved === undefined
      ? { tone: 'success', message: wasSaved ? 'Saved' : 'No unsaved changes' }
      : { tone: failure ? 'danger' : 'warning', message: failure ?? unsaved }
  return (
    <ActionBar {...standing}>
      {children}
      <Button kind="quiet" aria-disabled={isIdle} onClick={() => isIdle || onDiscard()}>
        Discard
      </Button>
      <Button
        kind="primary"
        title={`${MOD_KEY} S`}
        aria-disabled={isIdle}
        isBusy={isSaving}
        onClick={save}
      >
        Save
      </Button>
    </ActionBar>
  )
}
