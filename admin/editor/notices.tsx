import { useMutation } from '@tanstack/react-query'
import { X } from 'lucide-react'
import { useEffect, useState } from 'react'
import { useLocation } from 'wouter'
import { ApiError, type FieldProblem } from '../api'
import { editorScreen } from '../documents/documents'
import { nounOf } from '../documents/nouns'
import { Button, IconButton } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { describeError } from '../ui/form'
import { Notice } from '../ui/notice'
import { Time } from '../ui/time'
import { toast, toastError } from '../ui/toast'
import { homeOf } from './field-homes'
import { bringBack, saveAsDraft } from './saving/deeds'
import { removeCopy } from './saving/local-copies'
import type { Conflict } from './saving/merge'
import { type Recovery, withCopy } from './saving/opening'
import type { Saver } from './saving/saver'
import { valuesAt } from './saving/snapshot'
import { ConflictDialog } from './versions/conflict-dialog'
import { Difference } from './versions/difference'

const PAUSE_MS = 700

const isOffline = (error: Error) => error instanceof ApiError && error.status === 0

/** Whatever needs a decision, or must not be missed. */
export function Notices(props: { saver: Saver; recovery?: Recovery; problems: FieldProblem[] }) {
  const { saver, recovery, problems } = props
  const { trouble, conflict, isKept } = saver.edit.state
  const homeless = problems.filter((each) => !homeOf(saver.edit.collection, each))
  const retry = <Button onClick={() => void saver.save({ isAsked: true })}>Try again</Button>
  return (
    <div className="editor-notices">
      {recovery && <Recovered saver={saver} {...recovery} />}
      {conflict && <InConflict saver={saver} conflict={conflict} />}
      {homeless.map(({ field, message }) => (
        <Notice key={field} tone="danger">
          {field ? `“${field}”: ${message}` : message}
        </Notice>
      ))}
      {trouble?.kind === 'gone' && <Gone saver={saver} error={trouble.error} />}
      {trouble && trouble.kind !== 'gone' && (
        <Notice tone={trouble.kind === 'passing' ? 'warning' : 'danger'} actions={retry}>
          {isOffline(trouble.error) ? 'No connection.' : describeError(trouble.error)}{' '}
          {isKept &&
            (trouble.kind === 'passing'
              ? 'You can keep writing.'
              : 'This browser keeps your changes.')}
        </Notice>
      )}
      {!isKept && (
        <Notice tone="danger">
          This browser cannot keep a copy of your changes. Leave this tab open until they are saved.
        </Notice>
      )}
    </div>
  )
}

function InConflict({ saver, conflict }: { saver: Saver; conflict: Conflict }) {
  const [isOpen, setOpen] = useState<boolean>()
  const { edited } = saver.edit.state
  // A dialog that opened in the middle of a sentence would swallow the rest of it.
  useEffect(() => {
    const timer = isOpen === undefined ? setTimeout(() => setOpen(true), PAUSE_MS) : undefined
    return () => clearTimeout(timer)
  }, [isOpen, edited])
  return (
    <>
      <Notice tone="warning" actions={<Button onClick={() => setOpen(true)}>Compare</Button>}>
        This {nounOf(saver.edit.collection)} was changed elsewhere too. Saving waits until you
        choose what to keep.
      </Notice>
      {isOpen && (
        <ConflictDialog saver={saver} conflict={conflict} onClose={() => setOpen(false)} />
      )}
    </>
  )
}

function Gone({ saver, error }: { saver: Saver; error: Error }) {
  const { edit } = saver
  const [, navigate] = useLocation()
  const named = { collection: edit.collection.name, id: edit.id ?? '' }
  const cause = error instanceof ApiError && error.body.message
  const restoring = useMutation({
    async mutationFn() {
      const { note } = await bringBack(named)
      if (note) toast(note)
      await saver.refresh()
    },
    onError: toastError,
  })
  const rescuing = useMutation({
    mutationFn: () => saveAsDraft(named.collection, edit.state.edited),
    onError: toastError,
    onSuccess(draft) {
      edit.set({ saved: edit.state.edited })
      navigate(editorScreen(draft), { replace: true })
    },
  })
  const actions = (
    <>
      {cause && <Button onClick={() => void saver.refresh()}>Try again</Button>}
      <Button isBusy={restoring.isPending} onClick={() => restoring.mutate()}>
        {cause ? 'Restore its last readable version' : 'Restore it'}
      </Button>
      <Button isBusy={rescuing.isPending} onClick={() => rescuing.mutate()}>
        Save as a new draft
      </Button>
    </>
  )
  return (
    <Notice tone="danger" actions={actions}>
      {typeof cause === 'string'
        ? cause
        : `This ${nounOf(saver.edit.collection)} was deleted meanwhile.`}{' '}
      Your text is still here.
    </Notice>
  )
}

function Recovered({ saver, copy, replaced }: Recovery & { saver: Saver }) {
  const { edit } = saver
  const { edited } = edit.state
  const [step, setStep] = useState<'told' | 'comparing' | 'done'>('told')
  const [wasNew] = useState(!edit.id)
  if (step === 'done') return null

  /** What goes from the screen or from the copy stays in the history. */
  function settle(isCopyWanted: boolean): void {
    const lost = isCopyWanted || replaced ? edited : withCopy(edited, copy)
    edit.copies.setAside(edit.id, isCopyWanted ? 'replaced' : 'discarded', lost)
    if (isCopyWanted) edit.replace(withCopy(edited, copy))
    else if (replaced) edit.change(valuesAt(replaced, copy.changed))
    removeCopy(copy)
    setStep('done')
    void saver.save({ isAsked: true })
    const action = { label: 'Undo', run: () => edit.replace(lost) }
    if (!isCopyWanted) toast('Unsaved changes discarded.', { action })
  }

  const discard = <Button onClick={() => settle(false)}>Discard them</Button>
  const age = <Time value={copy.keptAt} />
  if (replaced) {
    const dismiss = <IconButton label="Dismiss" icon={X} onClick={() => setStep('done')} />
    return (
      <Notice
        actions={
          <>
            {!(wasNew && edit.id) && discard}
            {dismiss}
          </>
        }
      >
        Unsaved changes, made {age}, were restored from this browser.{' '}
        {!wasNew && `The ${nounOf(saver.edit.collection)} has not changed since.`}
      </Notice>
    )
  }
  const compare = <Button onClick={() => setStep('comparing')}>Compare</Button>
  const footer = (
    <>
      {discard}
      <Button kind="primary" onClick={() => settle(true)}>
        Restore them
      </Button>
    </>
  )
  return (
    <>
      <Notice tone="warning" actions={compare}>
        This browser has unsaved changes, made {age}. The {nounOf(saver.edit.collection)} has
        changed since.
      </Notice>
      {step === 'comparing' && (
        <Dialog
          title="Unsaved changes"
          size="large"
          onClose={() => setStep('told')}
          footer={footer}
        >
          <p className="muted" tabIndex={0}>
            This is what restoring them would change. What you do not keep stays in the history.
          </p>
          <Difference collection={edit.collection} from={edited} to={withCopy(edited, copy)} />
        </Dialog>
      )}
    </>
  )
}
