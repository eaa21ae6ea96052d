import './top-bar.css'
import { useMutation } from '@tanstack/react-query'
import { ArrowLeft, Eye, History, PanelRight } from 'lucide-react'
import { type RefObject, useState } from 'react'
import { Link } from 'wouter'
import { StateBadge } from '../documents/state-badge'
import { wayBack } from '../documents/way-back'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { Badge } from '../ui/notice'
import { Time } from '../ui/time'
import { toastError } from '../ui/toast'
import { announcePublished, discardWithUndo } from './announcements'
import { DocumentMenu, type Sheet } from './document-menu'
import type { Panes } from './panes'
import { PublishDialog } from './publish-dialog'
import { SaveStatus } from './save-status'
import { publish } from './saving/deeds'
import type { Saver } from './saving/saver'
import { ShortcutsDialog } from './shortcuts-dialog'
import { Difference } from './versions/difference'
import { HistoryDialog } from './versions/history-dialog'

interface Props {
  saver: Saver
  panes: Panes
  detailsButton: RefObject<HTMLButtonElement>
  /** Shows what is wrong with the fields. */
  onProblems: () => void
}

export function TopBar({ saver, panes, detailsButton, onProblems }: Props) {
  const { edit } = saver
  const { collection } = edit
  const { remote, edited } = edit.state
  const summary = remote?.summary
  const isDraft = !summary || summary.state === 'draft'
  const hasChanges = !isDraft && (remote.pending !== undefined || edit.isUnsaved)
  const [sheet, setSheet] = useState<Sheet>()
  const back = wayBack(collection)
  const close = () => setSheet(undefined)

  const publishing = useMutation({
    mutationFn: () => publish(saver),
    onError: toastError,
    onSuccess: (isDone) => (isDone ? announcePublished(edit, 'changes') : onProblems()),
  })
  async function onPublish(): Promise<void> {
    // What the server refused may be fine by now, as when a slug has come free.
    if (edit.refused.length > 0) await saver.save({ isAsked: true })
    if (edit.problems.length > 0) onProblems()
    else if (isDraft) setSheet('publish')
    else if (hasChanges) publishing.mutate()
  }

  return (
    <div className="editor-bar">
      <Link to={back.to} className="button button-quiet editor-back">
        <ArrowLeft />
        <span className="one-line">{back.label}</span>
      </Link>
      <div className="editor-state">
        {summary ? <StateBadge state={summary.state} /> : <Badge>New</Badge>}
        {summary?.state === 'scheduled' && summary.publishDate && !hasChanges && (
          <button
            type="button"
            className="editor-status-action"
            onClick={() => setSheet('publish')}
          >
            <Time value={summary.publishDate} isExact />
          </button>
        )}
        <SaveStatus edit={edit} onProblems={onProblems} />
        {remote?.pending && (!isDraft || edit.problems.length === 0) && (
          <>
            <button
              type="button"
              className="editor-status-action"
              onClick={() => setSheet('changes')}
            >
              Review
            </button>
            <button
              type="button"
              className="editor-status-action"
              onClick={() => discardWithUndo(saver)}
            >
              Discard
            </button>
          </>
        )}
      </div>
      <div className="editor-actions">
        {panes.canPreview && (
          <Button
            kind="quiet"
            icon={Eye}
            aria-pressed={panes.preview}
            onClick={() => panes.toggle('preview')}
          >
            <span>Preview</span>
          </Button>
        )}
        {!panes.isNarrow && (
          <Button
            kind="quiet"
            icon={History}
            disabled={!summary}
            onClick={() => setSheet('history')}
          >
            <span>History</span>
          </Button>
        )}
        <Button
          ref={detailsButton}
          kind="quiet"
          icon={PanelRight}
          aria-pressed={panes.details}
          onClick={() => panes.toggle('details')}
        >
          <span>Details</span>
        </Button>
        <DocumentMenu saver={saver} isNarrow={panes.isNarrow} onOpen={setSheet} />
        {/* One button in every state, never `disabled`, so that it keeps the focus. */}
        <Button
          kind="primary"
          className="editor-publish"
          isBusy={publishing.isPending}
          aria-disabled={publishing.isPending || !(isDraft || hasChanges) || undefined}
          data-idle={!(isDraft || hasChanges) || undefined}
          onClick={() => void onPublish()}
        >
          {isDraft ? 'Publish…' : 'Publish changes'}
        </Button>
      </div>

      {sheet === 'publish' && <PublishDialog {...{ saver, onProblems }} onClose={close} />}
      {sheet === 'history' && summary && (
        <HistoryDialog saver={saver} named={summary} onClose={close} />
      )}
      {sheet === 'shortcuts' && <ShortcutsDialog onClose={close} />}
      {sheet === 'changes' && remote && (
        <Dialog title="Changes waiting" size="large" onClose={close}>
          <p className="muted" tabIndex={0}>
            Visitors see none of this until it is published.
            {remote.pending && (
              <>
                {' '}
                Last edited <Time value={remote.pending.savedAt} />
                {remote.pending.savedBy.name && ` by ${remote.pending.savedBy.name}`}.
              </>
            )}
          </p>
          <Difference collection={collection} from={remote.stored} to={edited} />
        </Dialog>
      )}
    </div>
  )
}
