import './button.css'
import { LoaderCircle, type LucideIcon } from 'lucide-react'
import { type ButtonHTMLAttributes, forwardRef, type ReactNode } from 'react'
import { Link } from 'wouter'

interface Look {
  /** A screen has at most one `primary`. */
  kind?: 'primary' | 'plain' | 'quiet' | 'danger'
  icon?: LucideIcon
}

interface ButtonProps extends Look, ButtonHTMLAttributes<HTMLButtonElement> {
  /** Shows that it is at work. It keeps the focus, and ignores clicks. */
  isBusy?: boolean
}

export const Button = forwardRef<HTMLButtonElement, ButtonProps>(function Button(
  { kind = 'plain', icon: Icon, isBusy = false, className = '', children, onClick, ...rest },
  ref,
) {
  return (
    <button
      ref={ref}
      type="button"
      className={`button button-${kind} ${className}`}
      aria-disabled={isBusy || undefined}
      onClick={(event) => (isBusy ? event.preventDefault() : onClick?.(event))}
      {...rest}
    >
      {isBusy ? <LoaderCircle className="spinning" /> : Icon && <Icon />}
      {children}
    </button>
  )
})

/** `label` is its name and its tooltip. */
export const IconButton = forwardRef<HTMLButtonElement, ButtonProps & { label: string }>(
  function IconButton({ label, className = '', ...rest }, ref) {
    const look = { kind: 'quiet', className: `button-icon ${className}` } as const
    return <Button ref={ref} aria-label={label} title={label} {...look} {...rest} />
  },
)

/** `to` is a screen of the admin. `href` is anything else, and opens in a new tab. */
export function LinkButton(
  props: Look & { children: ReactNode } & ({ to: string } | { href: string }),
) {
  const { kind = 'plain', icon: Icon, children } = props
  const shared = {
    className: `button button-${kind}`,
    children: (
      <>
        {Icon && <Icon />}
        {children}
      </>
    ),
  }
  if ('to' in props) return <Link to={props.to} {...shared} />
  return <a href={props.href} target="_blank" rel="noreferrer" {...shared} />
}
