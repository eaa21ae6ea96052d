import './dialog.css'
import { X } from 'lucide-react'
import { type ReactNode, useEffect, useState } from 'react'
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from 'react-aria-components'
import { IconButton } from './button'
import { rescueFocus } from './lost-focus'

interface Props {
  title: string
  /** `drawer` slides in from the side. `bare` has no frame, and names itself only to screen readers. */
  size?: 'small' | 'medium' | 'large' | 'drawer' | 'bare'
  /** Without it, only what is inside can end the dialog. */
  onClose?: () => void
  /** Buttons, the main one last. They stay in view while the rest scrolls. */
  footer?: ReactNode
  className?: string
  children: ReactNode
}

/** The one dialog. It is open for as long as it is rendered. */
export function Dialog({
  title,
  size = 'medium',
  onClose,
  footer,
  className = '',
  children,
}: Props) {
  // What opened it may be gone by the time that it ends, as a deleted row is. On a slow device it
  // may also be still inert when react-aria gives it the focus back.
  const [opener] = useState(() => document.querySelector<HTMLElement>(':focus'))
  useEffect(() => () => rescueFocus(() => opener), [opener])
  return (
    <ModalOverlay
      isOpen
      // A stray click beside a form should not throw away what was typed.
      isDismissable={onClose !== undefined && (size === 'bare' || footer === undefined)}
      isKeyboardDismissDisabled={!onClose}
      onOpenChange={onClose}
      className="backdrop"
    >
      <Modal className={`dialog dialog-${size} ${className}`}>
        <AriaDialog className="dialog-frame" aria-label={title}>
          {size === 'bare' ? (
            children
          ) : (
            <>
              <div className="dialog-head">
                <Heading slot="title">{title}</Heading>
                {onClose && <IconButton label="Close" icon={X} onClick={onClose} />}
              </div>
              <div className="dialog-body stack">{children}</div>
              {footer && <div className="dialog-foot row">{footer}</div>}
            </>
          )}
        </AriaDialog>
      </Modal>
    </ModalOverlay>
  )
}
