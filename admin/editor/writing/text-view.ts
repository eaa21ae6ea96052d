import { defaultKeymap, history, historyKeymap, isolateHistory } from '@codemirror/commands'
import { markdownKeymap, markdownLanguage, pasteURLAsLink } from '@codemirror/lang-markdown'
import { search, searchKeymap } from '@codemirror/search'
import { dropCursor, EditorView, keymap, placeholder } from '@codemirror/view'
import { NONCE } from '../../place'
import type { Edit } from '../saving/edit'
import { textAt } from '../saving/snapshot'
import { markdownLook } from './markdown-look'
import { ALL_TOOLS } from './tools'
import { uploading } from './uploads'

/** Room for the toolbar above the cursor, and for a few lines below it. */
const MARGINS = { top: 72, bottom: 96 }

/** The text editor of an edit's body. The two follow each other until `close`. */
export function openTextView(parent: HTMLElement, edit: Edit, onMoved: (view: EditorView) => void) {
  let shown = textAt(edit.state.edited, 'content')
  let isFollowing = false

  const view = new EditorView({
    parent,
    doc: shown,
    extensions: [
      EditorView.cspNonce.of(NONCE),
      EditorView.contentAttributes.of({
        ...{ 'aria-label': 'Content', tabindex: '0', dir: 'auto' },
        ...{ spellcheck: 'true', autocorrect: 'on', autocapitalize: 'sentences' },
      }),
      EditorView.scrollMargins.of(() => MARGINS),
      // Not `markdown()`, which brings parsers for HTML, CSS and JavaScript.
      [markdownLanguage, markdownLook, uploading, pasteURLAsLink],
      [history(), search(), dropCursor(), placeholder('Start writing…')],
      // Tab is left alone, so that it leads on to the next control.
      keymap.of([...ALL_TOOLS, ...markdownKeymap, ...searchKeymap]),
      keymap.of([...historyKeymap, ...defaultKeymap]),
      EditorView.updateListener.of((update) => {
        if (update.docChanged && !isFollowing) {
          shown = update.state.doc.toString()
          edit.change({ content: shown })
        }
        if (update.docChanged || update.selectionSet) onMoved(update.view)
      }),
    ],
  })

  const unsubscribe = edit.subscribe(() => {
    const content = textAt(edit.state.edited, 'content')
    if (content === shown) return
    const changes = smallestChange(shown, content)
    shown = content
    isFollowing = true
    view.dispatch({ changes, annotations: isolateHistory.of('full') })
    isFollowing = false
  })

  function close(): void {
    unsubscribe()
    view.destroy()
  }
  return { view, close }
}

/** Leaves the ends that both have, and so the cursor if it is in one of them. */
function smallestChange(before: string, after: string) {
  const most = Math.min(before.length, after.length)
  let [head, tail] = [0, 0]
  while (head < most && before[head] === after[head]) head++
  while (tail < most - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) }
}
