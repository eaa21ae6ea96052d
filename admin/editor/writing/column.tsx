import './column.css'
import { type DragEvent, type ReactNode, useState } from 'react'
import type { FieldProblem } from '../../api'
import { FieldNote, FIRST_CONTROL } from '../../ui/fields'
import { capitalised } from '../../ui/words'
import type { Edit } from '../saving/edit'
import { textAt } from '../saving/snapshot'
import { TitleField } from './title-field'
import { FormattingToolbar } from './toolbar'
import { uploadInto } from './uploads'
import { useMarkdown } from './use-markdown'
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
  const [isNew] = useState(!state.remote)
  const { parent, view, formats } = useMarkdown({
    text: textAt(state.edited, 'content'),
    onChange: (content) => edit.change({ content }),
    placeholder: 'Start writing…',
    attributes: { 'aria-label': 'Content' },
  })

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
                ?.querySelector<HTMLElement>(`.writing-fields ${FIRST_CONTROL}`)
              if (field && !collection.isBuiltIn) field.focus()
              else view?.focus()
            }}
          />
          {!collection.isBuiltIn && children}
          <div className="writing-body">
            {view && <FormattingToolbar label="Formatting" view={view} formats={formats} />}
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
