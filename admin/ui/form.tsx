import { type ReactNode, useEffect, useRef } from 'react'
import { ApiError } from '../api/request'
import { Notice } from './notice'
import { capitalised } from './words'

/** What the server said about one field. */
export function problemAt(error: Error | null | undefined, field: string): string | undefined {
  const details = error instanceof ApiError ? error.details : []
  const problem = details.find((detail) => detail.field === field)
  return problem && capitalised(problem.message)
}

/** An error in words, with what it says about any field other than `except`. */
export function describeError(error: unknown, except: string[] = []): string {
  if (!(error instanceof ApiError)) return error instanceof Error ? error.message : String(error)
  const others = error.details.filter(({ field }) => !except.includes(field))
  if (others.length === 0) return error.message
  // A message in lower case goes on from the field's name.
  const sentences = others.map(({ field, message }) =>
    /^\p{Ll}/u.test(message) && !message.startsWith(field) ? `“${field}” ${message}` : message,
  )
  return sentences.map((text) => text.replace(/\.?$/, '.')).join(' ')
}

interface Props {
  onSubmit: () => void
  error?: Error | null
  /** The fields that show their own problems. Whatever else is wrong shows above the form. */
  fields?: string[]
  id?: string
  children: ReactNode
}

export function Form({ onSubmit, error, fields = [], id, children }: Props) {
  const form = useRef<HTMLFormElement>(null)
  useEffect(() => {
    if (error) form.current?.querySelector<HTMLElement>('[aria-invalid]')?.focus()
  }, [error])
  const details = error instanceof ApiError ? error.details : []
  const isShownByFields = details.length > 0 && details.every(({ field }) => fields.includes(field))

  return (
    <form
      ref={form}
      id={id}
      className="stack"
      onSubmit={(event) => {
        event.preventDefault()
        // React hands events on from a dialog to the form that opened it.
        event.stopPropagation()
        onSubmit()
      }}
    >
      {error && !isShownByFields && <Notice tone="danger">{describeError(error, fields)}</Notice>}
      {children}
    </form>
  )
}
