import type { ReactNode } from 'react'
import { Button } from '../ui/button'
import { Copyable } from '../ui/copy'
import { Dialog } from '../ui/dialog'
import { Notice } from '../ui/notice'

interface Props {
  title: string
  /** What the secret is called, such as "token". */
  name: string
  secret: string
  onDone: () => void
  /** How to use it. */
  children: ReactNode
}

/** Only its button ends it, since a stray Escape would lose the secret for good. */
export function SecretDialog({ title, name, secret, onDone, children }: Props) {
  const done = (
    <Button kind="primary" onClick={onDone}>
      I have saved it
    </Button>
  )
  return (
    <Dialog title={title} footer={done}>
      <Notice tone="warning">Copy the {name} now. It is never shown again.</Notice>
      <Copyable name={`the ${name}`} text={secret} />
      {children}
    </Dialog>
  )
}
