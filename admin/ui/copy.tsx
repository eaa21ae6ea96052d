import './copy.css'
import { Check, Copy } from 'lucide-react'
import { useEffect, useState } from 'react'
import { IconButton } from './button'
import { toastError } from './toast'

export async function copyText(text: string): Promise<void> {
  if (window.isSecureContext) return navigator.clipboard.writeText(text)
  // A site on plain HTTP has no clipboard API.
  const fill = (event: ClipboardEvent) => {
    event.clipboardData?.setData('text/plain', text)
    event.preventDefault()
  }
  document.addEventListener('copy', fill)
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- the only way there is
  const isCopied = document.execCommand('copy')
  document.removeEventListener('copy', fill)
  if (!isCopied) throw new Error('The browser would not copy this. Select it, and copy it by hand.')
}

/** Text to take away, such as a token or a request. `name` says what it is. */
export function Copyable({ text, name }: { text: string; name: string }) {
  const [isCopied, setCopied] = useState(false)
  useEffect(() => {
    const timer = isCopied ? setTimeout(() => setCopied(false), 2000) : undefined
    return () => clearTimeout(timer)
  }, [isCopied])
  return (
    <div className="copyable">
      <pre>{text}</pre>
      <IconButton
        label={isCopied ? 'Copied' : `Copy ${name}`}
        icon={isCopied ? Check : Copy}
        onClick={() => void copyText(text).then(() => setCopied(true), toastError)}
      />
    </div>
  )
}
