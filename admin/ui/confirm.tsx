import type { ReactNode } from 'react'
import { Button } from './button'
import { Dialog } from './dialog'
import { createStore } from './store'

interface Question {
  title: string
  message: ReactNode
  /** The deed, such as "Delete theme". Never "OK". */
  action: string
  isDestructive?: boolean
}

const asked = createStore<(Question & { answer: (isYes: boolean) => void }) | undefined>(undefined)

/** For what cannot be undone. What can be is just done, with Undo in a toast. */
export function confirm(question: Question): Promise<boolean> {
  asked.get()?.answer(false)
  return new Promise((resolve) => {
    function answer(isYes: boolean): void {
      asked.set(undefined)
      resolve(isYes)
    }
    asked.set({ ...question, answer })
  })
}

export function Confirmations() {
  const question = asked.useValue()
  if (!question) return null
  const { title, message, action, isDestructive = false, answer } = question
  const footer = (
    <>
      <Button onClick={() => answer(false)} autoFocus={isDestructive}>
        Cancel
      </Button>
      <Button
        kind={isDestructive ? 'danger' : 'primary'}
        onClick={() => answer(true)}
        autoFocus={!isDestructive}
      >
        {action}
      </Button>
    </>
  )
  return (
    <Dialog title={title} size="small" onClose={() => answer(false)} footer={footer}>
      <div>{message}</div>
    </Dialog>
  )
}
