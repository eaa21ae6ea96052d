import './workspace.css'
import { X } from 'lucide-react'
import { useEffect, useRef, useState, useSyncExternalStore } from 'react'
import { DetailsPanel } from '../details/panel'
import { newLabel } from '../documents/nouns'
import { DeclaredFields } from '../fields/declared-fields'
import { IconButton } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { useTitle } from '../ui/page'
import { useShortcut } from '../ui/shortcut'
import { homeOf } from './field-homes'
import { Notices } from './notices'
import { usePanes } from './panes'
import { PreviewPane } from './preview/pane'
import type { Opened } from './saving/opening'
import { textAt } from './saving/snapshot'
import { TopBar } from './top-bar'
import { WritingColumn } from './writing/column'

/** The whole window, for one document. */
export function Workspace({ saver, recovery }: Opened) {
  const { edit } = saver
  const { collection } = edit
  const { edited, remote } = useSyncExternalStore(edit.subscribe, () => edit.state)
  const panes = usePanes(collection)
  const title = textAt(edited, 'title').trim() || newLabel(collection)
  useTitle(title)

  // What is only unfinished is pointed out once somebody asks for it to be saved or published.
  const [objections, setObjections] = useState(0)
  const all = edit.problems
  const problems = objections > 0 ? all : edit.refused
  if (objections > 0 && all.length === 0 && !edit.isUnsaved) setObjections(0)

  function showProblems(): void {
    const homes = edit.problems.map((problem) => homeOf(collection, problem))
    if (homes.length === 0) return
    setObjections((count) => count + 1)
    panes.reveal({ details: homes.includes('details'), column: homes.includes('column') })
  }
  useEffect(() => {
    const focus = () => document.querySelector<HTMLElement>('[aria-invalid=true]')?.focus()
    // A dialog that closes takes the focus back first, and a section has to open.
    const timer = objections > 0 ? setTimeout(focus, 120) : undefined
    return () => clearTimeout(timer)
  }, [objections])

  useShortcut('s', () => void saver.save({ isAsked: true }).then(showProblems))

  const { content, ...fields } = edited
  const form = { collection, fields, problems, onChange: edit.change }
  const details = <DetailsPanel {...form} document={remote?.summary} />
  const detailsButton = useRef<HTMLButtonElement>(null)
  const closeDetails = () => {
    panes.toggle('details')
    detailsButton.current?.focus()
  }

  return (
    <div className="editor">
      <h1 className="visually-hidden">{title}</h1>
      <TopBar {...{ saver, panes, detailsButton }} onProblems={showProblems} />
      <Notices {...{ saver, recovery, problems }} />
      <div className="editor-panes" data-covered={panes.isColumnCovered || undefined}>
        <WritingColumn edit={edit} problems={problems}>
          {Object.keys(collection.fields).some((name) => name !== 'title') && (
            <div className="writing-fields">
              <DeclaredFields {...form} />
            </div>
          )}
        </WritingColumn>
        {panes.preview && <PreviewPane collection={collection} remote={remote} />}
        {panes.details && !panes.isNarrow && (
          <section className="editor-details" aria-label="Details">
            <div className="editor-pane-head">
              <h2>Details</h2>
              <IconButton label="Close the details" icon={X} onClick={closeDetails} />
            </div>
            <div className="editor-details-body">{details}</div>
          </section>
        )}
      </div>
      {panes.details && panes.isNarrow && (
        <Dialog title="Details" size="drawer" onClose={closeDetails}>
          {details}
        </Dialog>
      )}
    </div>
  )
}
