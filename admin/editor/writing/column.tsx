import './column.css'
import './text.css'
import type { EditorView } from '@codemirror/view'
import { type DragEvent, type ReactNode, useEffect, useLayoutEffect, useRef, useState } from 'react'
import type { FieldProblem } from '../../api'
import { FieldNote } from '../../ui/fields'
import { capitalised } from '../../ui/words'
import type { Edit } from '../saving/edit'
import { textAt } from '../saving/snapshot'
import { formatsAt } from './formatting'
import { openTextView } from './text-view'
import { TitleField } from './title-field'
import { FormattingToolbar } from './toolbar'
import { isUploading, uploadInto } from './uploads'
import { WordCount } from './word-count'

interface Props {
  edit: Edit
  problems: FieldProblem[]
  /** The form of the declared fields. */
  children: ReactNode
}

const hasFiles = (event: DragEvent) => event.dataTransfer.types.includes('Files')

/** The title, the declared fields and the body. */
export function WritingColumn({ edit, problems, children }: Props) {
  const { collection, state } = edit
  const parent = useRef<HTMLDivElement>(null)
  const [view, setView] = useState<EditorView>()
  const [formats, setFormats] = useState('')
  const [isNew] = useState(!state.remote)

  useLayoutEffect(() => {
    if (!parent.current) return
    const text = openTextView(parent.current, edit, (moved) =>
      setFormats(formatsAt(moved.state).join(' ')),
    )
    setView(text.view)
    return text.close
  }, [edit])

  useEffect(() => {
    const warn = (event: Event) => view && isUploading(view) && event.preventDefault()
    addEventListener('beforeunload', warn)
    return () => removeEventListener('beforeunload', warn)
  }, [view])

  /** A file that misses the text goes to its end. The browser would open it in place of the editor. */
  function onDrop(event: DragEvent<HTMLElement>): void {
    const isOwn = event.currentTarget.contains(event.target as Node)
    if (!view || !isOwn || !hasFiles(event) || event.nativeEvent.defaultPrevented) return
    event.preventDefault()
    void uploadInto(view, Array.from(event.dataTransfer.files), view.state.doc.length)
  }

  function errorAt(name: string): string | undefined {
    const problem = problems.find(({ field }) => field === name)
    return problem && capitalised(problem.message)
  }

  return (
    <div
      className="writing"
      onDragOver={(event) => hasFiles(event) && event.preventDefault()}
      onDrop={onDrop}
    >
      <div className="writing-scroller">
        <div className="writing-column">
          <TitleField
            value={textAt(state.edited, 'title')}
            placeholder={`${collection.singular} title`}
            error={errorAt('title')}
            autoFocus={isNew}
            onChange={(title) => edit.change({ title })}
            onLeave={() => {
              const field = parent.current
                ?.closest('.writing-column')
                ?.querySelector<HTMLElement>('.writing-fields :is(input, textarea, select, button)')
              if (field && !collection.isBuiltIn) field.focus()
              else view?.focus()
            }}
          />
          {!collection.isBuiltIn && children}
          <div className="writing-body">
            {view && <FormattingToolbar view={view} formats={formats} />}
            <FieldNote error={errorAt('content')} />
            <div ref={parent} className="writing-text" />
          </div>
          {collection.isBuiltIn && children}
        </div>
      </div>
      <WordCount content={textAt(state.edited, 'content')} />
    </div>
  )
}
