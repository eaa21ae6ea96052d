import './tree.css'
import {
  ChevronsDownUp,
  ChevronsUpDown,
  ExternalLink,
  FolderInput,
  Network,
  Pencil,
  Plus,
  Undo2,
} from 'lucide-react'
import { useState } from 'react'
import { useLocation } from 'wouter'
import type { PlacedPage } from '../../schemas/page-tree'
import type { Data } from '../api'
import { useGet } from '../api/query-client'
import { editorScreen, newDocumentScreen } from '../documents/documents'
import { onSite, openTab } from '../place'
import { ActionBar } from '../site-file/action-bar'
import type { Move } from '../sortable/outline'
import { focusRow, SortableTree } from '../sortable/sortable-tree'
import { type Collapsed, useCollapsed } from '../sortable/use-collapsed'
import { Button, LinkButton } from '../ui/button'
import type { Command } from '../ui/menu'
import { Page } from '../ui/page'
import { useUndoKey } from '../ui/shortcut'
import { Empty, Loaded } from '../ui/states'
import { toastError } from '../ui/toast'
import { MoveDialog } from './move-dialog'
import { Orphans } from './orphans'
import { PageRow } from './page-row'
import { canHaveChildren, refuseMove } from './rules'
import { usePageMoves } from './use-page-moves'

const NEW_AT_TOP = `${newDocumentScreen('pages')}?pageType=custom`
const newBelow = ({ slug }: PlacedPage) =>
  `${newDocumentScreen('pages')}?parent=${encodeURIComponent(slug)}`

export default function Screen() {
  const query = useGet<Data<PlacedPage[]>>('/page-tree')
  const collapsed = useCollapsed('pages')
  const parents = query.data?.data.flatMap(({ parent }) => parent ?? []) ?? []
  const isAnyClosed = parents.some((id) => collapsed.ids.has(id))
  const actions = (
    <>
      {parents.length > 0 && (
        <Button
          icon={isAnyClosed ? ChevronsUpDown : ChevronsDownUp}
          onClick={() => collapsed.set(parents, !isAnyClosed)}
        >
          {isAnyClosed ? 'Expand all' : 'Collapse all'}
        </Button>
      )}
      <LinkButton kind="primary" icon={Plus} to={NEW_AT_TOP}>
        New page
      </LinkButton>
    </>
  )
  return (
    <Page
      title="Page tree"
      description="Custom pages, nested as they are on the site."
      actions={actions}
    >
      <Loaded query={query} lines={8}>
        {({ data }) => <PageTree stored={data} collapsed={collapsed} />}
      </Loaded>
    </Page>
  )
}

function PageTree({ stored, collapsed }: { stored: PlacedPage[]; collapsed: Collapsed }) {
  const [, navigate] = useLocation()
  const { all, placed, news, isBusy, move, canUndo, undo } = usePageMoves(stored)
  const [placingId, setPlacingId] = useState<string | null>(null)
  const placing = all.find(placingId)
  const takeBack = () => void undo().catch(toastError)
  useUndoKey(takeBack)

  function moveFar(wanted: Move): void {
    collapsed.set(
      all.chainTo(wanted.parent).map(({ id }) => id),
      false,
    )
    move(wanted).then(() => focusRow(wanted.id), toastError)
  }

  const commandsOf = (page: PlacedPage, moves: Command[]) => [
    { label: 'Edit', icon: Pencil, run: () => navigate(editorScreen(page)) },
    page.state === 'published' && {
      label: 'View on the site',
      icon: ExternalLink,
      run: () => openTab(onSite(page.url ?? '')),
    },
    canHaveChildren(placed, page) && {
      label: 'Add a page below',
      icon: Plus,
      run: () => navigate(newBelow(page)),
    },
    ...moves,
    { label: 'Move to…', icon: FolderInput, run: () => setPlacingId(page.id) },
  ]

  return (
    <>
      <Orphans pages={all} onPlace={({ id }) => setPlacingId(id)} />
      {placed.nodes.length > 0 ? (
        <SortableTree
          label="Custom pages"
          outline={placed}
          collapsed={collapsed}
          refuse={(wanted) => refuseMove(all, wanted)}
          onMove={move}
          commandsOf={commandsOf}
        >
          {(page) => (
            <PageRow
              page={page}
              onAddBelow={
                canHaveChildren(placed, page) ? () => navigate(newBelow(page)) : undefined
              }
            />
          )}
        </SortableTree>
      ) : (
        <Empty
          icon={Network}
          title="No pages in the tree yet"
          actions={<LinkButton to={NEW_AT_TOP}>Write the first</LinkButton>}
        >
          A custom page has an address of its own, such as /docs, and can have two levels of pages
          below it.
        </Empty>
      )}
      {news !== undefined && (
        <ActionBar tone={isBusy ? 'warning' : 'success'} message={isBusy ? 'Moving…' : news}>
          <Button icon={Undo2} aria-disabled={!canUndo} onClick={takeBack}>
            Undo
          </Button>
        </ActionBar>
      )}
      {placing && (
        <MoveDialog
          page={placing}
          pages={all}
          onMove={moveFar}
          onClose={() => setPlacingId(null)}
        />
      )}
    </>
  )
}
