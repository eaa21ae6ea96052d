import './menu.css'
import { Check, Ellipsis, type LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button, Menu as AriaMenu, MenuItem, MenuTrigger, Popover } from 'react-aria-components'

export interface Command {
  label: string
  icon?: LucideIcon
  isDestructive?: boolean
  isDisabled?: boolean
  /** Marks the choice that is in force. */
  isChosen?: boolean
  /** Draws a line above it. */
  startsGroup?: boolean
  run: () => void
}

interface Props {
  /** The button's name. Without `children`, it shows three dots. */
  label: string
  /** What is false is left out. */
  commands: (Command | false)[]
  className?: string
  children?: ReactNode
}

export function Menu({ label, commands, className, children }: Props) {
  const look = className ?? (children ? 'button button-plain' : 'button button-quiet button-icon')
  return (
    <MenuTrigger>
      <Button className={look} aria-label={children ? undefined : label}>
        {children ?? <Ellipsis />}
      </Button>
      <Popover className="popover" placement="bottom end" offset={4}>
        <AriaMenu className="options" aria-label={label}>
          {commands
            .filter((command) => command !== false)
            .map(({ label, icon: Icon, isDestructive, isDisabled, isChosen, startsGroup, run }) => (
              <MenuItem
                key={label}
                className="option"
                textValue={label}
                isDisabled={isDisabled}
                onAction={run}
                data-destructive={isDestructive || undefined}
                data-starts-group={startsGroup || undefined}
              >
                {Icon && <Icon />}
                <span className="one-line">{label}</span>
                {isChosen && <Check className="option-mark" role="img" aria-label="chosen" />}
              </MenuItem>
            ))}
        </AriaMenu>
      </Popover>
    </MenuTrigger>
  )
}
