import './text.css'
import type { EditorView } from '@codemirror/view'
import { useEffect, useLayoutEffect, useRef, useState } from 'react'
import { askBeforeLeaving } from '../../ui/leaving'
import { formatsAt } from './formatting'
import { openTextView, show } from './text-view'
import { isUploading } from './uploads'

interface Options {
  text: string
  onChange: (text: string) => void
  placeholder: string
  /** For the text box, which needs a name. */
  attributes: Record<string, string | true | undefined>
}

/** Keeps a Markdown editor in the element that gets `parent`. The toolbar takes the other two. */
export function useMarkdown(options: Options) {
  const parent = useRef<HTMLDivElement>(null)
  const [view, setView] = useState<EditorView>()
  const [formats, setFormats] = useState('')
  const latest = useRef(options)

  useLayoutEffect(() => {
    if (!parent.current) return
    const opened = openTextView(parent.current, {
      ...latest.current,
      onChange: (text) => latest.current.onChange(text),
      onMoved: ({ state }) => setFormats(formatsAt(state).join(' ')),
    })
    setView(opened)
    return () => opened.destroy()
  }, [])

  useLayoutEffect(() => {
    latest.current = options
    for (const [name, value] of Object.entries(options.attributes)) {
      if (value) view?.contentDOM.setAttribute(name, String(value))
      else view?.contentDOM.removeAttribute(name)
    }
    if (view) show(view, options.text)
  })

  useEffect(() => askBeforeLeaving(() => Boolean(view && isUploading(view))), [view])

  return { parent, view, formats }
}
