import './toast.css'
import { CircleAlert, CircleCheck, X } from 'lucide-react'
import { useEffect, useState } from 'react'
import { createPortal } from 'react-dom'
import { Button, IconButton } from './button'
import { describeError } from './form'
import { createStore } from './store'

interface Toast {
  message: string
  isError?: boolean
  /** Such as Undo. If it fails, another toast says why. */
  action?: { label: string; run: () => unknown }
}

const SHOWN_MS = { plain: 4000, lasting: 12_000 }
const MOST_SHOWN = 3

const toasts = createStore<(Toast & { id: number })[]>([])
let lastId = 0

const dismiss = (id: number) => toasts.set(toasts.get().filter((each) => each.id !== id))

/** The one notification, for what has no better place on the screen. */
export function toast(message: string, options: Omit<Toast, 'message'> = {}): void {
  const others = toasts.get().filter((each) => each.message !== message || each.action)
  toasts.set([...others, { message, ...options, id: ++lastId }].slice(-MOST_SHOWN))
}

export const toastError = (error: unknown): void => toast(describeError(error), { isError: true })

export function Toasts() {
  return createPortal(
    // The attribute keeps it within reach while a dialog is open.
    <section
      className="toasts"
      aria-label="Notifications"
      aria-live="polite"
      data-react-aria-top-layer
    >
      {toasts.useValue().map((each) => (
        <ShownToast key={each.id} {...each} />
      ))}
    </section>,
    document.body,
  )
}

function ShownToast({ id, message, isError, action }: Toast & { id: number }) {
  const [isHeld, setHeld] = useState(false)
  const shownMs = action || isError ? SHOWN_MS.lasting : SHOWN_MS.plain
  useEffect(() => {
    const timer = isHeld ? undefined : setTimeout(() => dismiss(id), shownMs)
    return () => clearTimeout(timer)
  }, [id, isHeld, shownMs])

  async function act(): Promise<void> {
    dismiss(id)
    await action?.run()
  }
  const [hold, release] = [() => setHeld(true), () => setHeld(false)]
  return (
    <div
      className="toast"
      data-tone={isError ? 'danger' : 'success'}
      onPointerEnter={hold}
      onPointerLeave={release}
      onFocus={hold}
      onBlur={release}
    >
      {isError ? <CircleAlert /> : <CircleCheck />}
      <p>{message}</p>
      {action && <Button onClick={() => void act().catch(toastError)}>{action.label}</Button>}
      <IconButton label="Dismiss" icon={X} onClick={() => dismiss(id)} />
    </div>
  )
}
