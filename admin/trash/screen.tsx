import './trash.css'
import { Trash2 } from 'lucide-react'
import { useRef, useState } from 'react'
import { useLocation } from 'wouter'
import type { Restored, TrashItem } from '../../schemas/history'
import { api, type Listed, path } from '../api'
import { refresh, useGet } from '../api/query-client'
import { editorScreen, refreshDocuments } from '../documents/documents'
import { titleOf } from '../documents/nouns'
import { useIsAdmin } from '../session/session'
import { ActionsHeading } from '../ui/actions-heading'
import { Button, LinkButton } from '../ui/button'
import { confirm } from '../ui/confirm'
import { Notice } from '../ui/notice'
import { Page } from '../ui/page'
import { Pager } from '../ui/pager'
import { Empty, Loaded } from '../ui/states'
import { toast, toastError } from '../ui/toast'
import { useUrlState } from '../ui/url-state'
import { plural } from '../ui/words'
import { restoreItem } from './restoring'
import { TrashRow } from './row'

const PAGE_SIZE = 25

const screenOf = ({ collection, id }: Restored) =>
  collection === null ? '/media' : editorScreen({ collection, id })

export default function TrashScreen() {
  const [{ page, change }, [, navigate], isAdmin] = [useUrlState(), useLocation(), useIsAdmin()]
  const query = { limit: PAGE_SIZE, offset: (page - 1) * PAGE_SIZE }
  const trash = useGet<Listed<TrashItem>>('/trash', query, { keepsPrevious: true })
  const total = trash.data?.meta.total ?? 0
  /** Those that came back changed. That stays on screen, since it may need putting right. */
  const [changed, setChanged] = useState<(Restored & { title: string })[]>([])
  const [isEmptying, setEmptying] = useState(false)
  const body = useRef<HTMLDivElement>(null)

  /** Also after a failure, whose cause may be that someone else was quicker. */
  async function settle(work: Promise<void>): Promise<void> {
    await work.catch(toastError)
    await refresh('/trash')
    // The button that had the focus has gone with its row.
    setTimeout(() => {
      if (document.activeElement === document.body) body.current?.focus({ preventScroll: true })
    })
  }

  async function restore(item: TrashItem): Promise<void> {
    const data = await restoreItem(item)
    const title = titleOf(item)
    void (data.kind === 'upload' ? refresh('/media') : refreshDocuments())
    if (data.note) {
      setChanged((others) => [...others, { ...data, title }])
      scrollTo(0, 0)
    } else {
      const open = { label: 'Open', run: () => navigate(screenOf(data)) }
      toast(`“${title}” is restored.`, { action: open })
    }
  }

  async function erase(item: TrashItem): Promise<void> {
    const lost = item.kind === 'document' ? ' and its revisions' : ''
    const message = `“${titleOf(item)}”${lost} will be gone. This cannot be undone.`
    const question = { title: 'Delete for good?', message, action: 'Delete for good' }
    if (!(await confirm({ ...question, isDestructive: true }))) return
    await api.delete(path`/trash/${item.id}`)
    toast(`“${titleOf(item)}” is deleted for good.`)
  }

  async function empty(): Promise<void> {
    const message = `${plural(total, 'item')} will be gone, revisions included. This cannot be undone.`
    const question = { title: 'Empty the trash?', message, action: 'Delete all for good' }
    if (!(await confirm({ ...question, isDestructive: true }))) return
    setEmptying(true)
    const emptied = api.delete<{ removed: number }>('/trash')
    const { removed } = await emptied.finally(() => setEmptying(false))
    toast(`${plural(removed, 'item')} deleted for good.`)
  }

  const emptyButton = isAdmin && total > 0 && (
    <Button icon={Trash2} isBusy={isEmptying} onClick={() => void settle(empty())}>
      Empty trash
    </Button>
  )
  return (
    <Page
      title="Trash"
      description="Deleted documents and uploads can be restored until they expire."
      actions={emptyButton}
    >
      <div ref={body} className="stack" tabIndex={-1} aria-busy={trash.isPlaceholderData}>
        {changed.map((each, index) => (
          <Notice
            key={index}
            tone="warning"
            actions={<LinkButton to={screenOf(each)}>Open</LinkButton>}
          >
            “{each.title}” is restored. {each.note}
          </Notice>
        ))}
        <Loaded query={trash} lines={6}>
          {({ data }) =>
            total === 0 ? (
              <Empty icon={Trash2} title="The trash is empty">
                What is deleted, here or in the site’s folder, waits here in case you want it back.
              </Empty>
            ) : (
              <>
                <table className="table trash-table" aria-label="Trash">
                  <thead>
                    <tr>
                      <th className="table-main">Item</th>
                      <th className="trash-roomy">Deleted</th>
                      <th className="trash-roomy">Expires</th>
                      <ActionsHeading />
                    </tr>
                  </thead>
                  <tbody>
                    {data.map((item) => (
                      <TrashRow
                        key={item.id}
                        item={item}
                        onRestore={() => settle(restore(item))}
                        onErase={isAdmin ? () => void settle(erase(item)) : undefined}
                      />
                    ))}
                  </tbody>
                </table>
                <Pager
                  {...{ page, total }}
                  pageSize={PAGE_SIZE}
                  onChange={(to) => change({ page: to })}
                />
              </>
            )
          }
        </Loaded>
      </div>
    </Page>
  )
}
