import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands'
import { markdownKeymap, markdownLanguage, pasteURLAsLink } from '@codemirror/lang-markdown'
import { search, searchKeymap } from '@codemirror/search'
import { Annotation } from '@codemirror/state'
import { dropCursor, EditorView, keymap, placeholder } from '@codemirror/view'
import { NONCE } from '../../place'
import { markdownLook } from './markdown-look'
import { ALL_TOOLS } from './tools'
import { uploading } from './uploads'

/** Room for the toolbar above the cursor, and for a few lines below it. */
const MARGINS = { top: 72, bottom: 96 }

interface TextOptions {
  text: string
  placeholder: string
  /** Gets what is typed, but not what `show` puts there. */
  onChange: (text: string) => void
  onMoved: (view: EditorView) => void
}

const shownFromOutside = Annotation.define<true>()

/** An editor for Markdown, inside `parent`. */
export function openTextView(parent: HTMLElement, options: TextOptions): EditorView {
  return new EditorView({
    parent,
    doc: options.text,
    extensions: [
      EditorView.cspNonce.of(NONCE),
      EditorView.contentAttributes.of({
        tabindex: '0',
        ...{ spellcheck: 'true', autocorrect: 'on', autocapitalize: 'sentences' },
      }),
      EditorView.scrollMargins.of(() => MARGINS),
      // Not `markdown()`, which brings parsers for HTML, CSS and JavaScript.
      [markdownLanguage, markdownLook, uploading, pasteURLAsLink],
      [history(), search(), dropCursor(), placeholder(options.placeholder)],
      // Tab is left alone, so that it leads on to the next control.
      keymap.of([...ALL_TOOLS, ...markdownKeymap, ...searchKeymap]),
      keymap.of([...historyKeymap, ...defaultKeymap]),
      EditorView.updateListener.of(({ docChanged, selectionSet, transactions, view }) => {
        const isTyped = !transactions.some((each) => each.annotation(shownFromOutside))
        if (docChanged && isTyped) options.onChange(view.state.doc.toString())
        if (docChanged || selectionSet) options.onMoved(view)
      }),
    ],
  })
}

/** Puts a text there that was not typed, such as a restored one. */
export function show(view: EditorView, text: string): void {
  const [before, after] = [view.state.doc.toString(), text.replace(/\r\n?/g, '\n')]
  if (before === after) return
  const annotations = [shownFromOutside.of(true), isolateHistory.of('full')]
  view.dispatch({ changes: smallestChange(before, after), annotations })
}

/** Leaves the ends that both have, and so the cursor if it is in one of them. */
function smallestChange(before: string, after: string) {
  const most = Math.min(before.length, after.length)
  let [head, tail] = [0, 0]
  while (head < most && before[head] === after[head]) head++
  while (tail < most - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) }
}
