import './access.css'
import { useMutation } from '@tanstack/react-query'
import { type ReactNode, useId, useState } from 'react'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { Form } from '../ui/form'
import { blamePassword, OwnPasswordField } from './own-password'

interface Props {
  title: string
  /** The deed, such as "Revoke token". */
  action: string
  isDestructive?: boolean
  /** The fields among the children. Without any, the dialog is a question. */
  fields?: string[]
  /** Makes the change, with `confirmation` in its body, and ends the dialog. */
  run: (confirmation: { currentPassword: string }) => Promise<void>
  onClose: () => void
  children: ReactNode | ((error: Error | null) => ReactNode)
}

/** A form or a question for a change that the server makes only with the caller's password. */
export function ConfirmedDialog(props: Props) {
  const { title, action, isDestructive, fields = [], run, onClose, children } = props
  const formId = useId()
  const [currentPassword, setCurrentPassword] = useState('')
  const { mutate, error, isPending } = useMutation({
    mutationFn: () => run({ currentPassword }).catch(blamePassword),
    gcTime: 0,
  })
  const isQuestion = fields.length === 0

  /** A change that is under way cannot be called back, and its answer may hold a secret. */
  function cancel(): void {
    if (!isPending) onClose()
  }

  const footer = (
    <>
      <Button onClick={cancel} disabled={isPending}>
        Cancel
      </Button>
      <Button
        type="submit"
        form={formId}
        kind={isDestructive ? 'danger' : 'primary'}
        isBusy={isPending}
      >
        {action}
      </Button>
    </>
  )
  return (
    <Dialog title={title} size={isQuestion ? 'small' : 'medium'} onClose={cancel} footer={footer}>
      <Form id={formId} onSubmit={mutate} error={error} fields={[...fields, 'currentPassword']}>
        {typeof children === 'function' ? children(error) : children}
        <div className="access-confirmation">
          <OwnPasswordField
            label="Your password"
            hint="It shows that this is you, and not a script in your browser."
            value={currentPassword}
            onChange={setCurrentPassword}
            error={error}
            autoFocus={isQuestion}
          />
        </div>
      </Form>
    </Dialog>
  )
}
