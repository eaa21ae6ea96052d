import { useRef, useState } from 'react'
import type { MoveReport, PlacedPage } from '../../schemas/page-tree'
import { api, type Data, path } from '../api'
import { refresh } from '../api/query-client'
import { refreshDocuments } from '../documents/documents'
import { afterMove, type Move, Outline } from '../sortable/outline'
import { plural, readable } from '../ui/words'
import { confirmVisibility } from './confirm-visibility'

/** The way back from a move. What it hid or revealed is not asked about again. */
interface WayBack {
  move: Move
  confirmed: string[]
}

async function send({ id, ...place }: Move, extra: { dryRun: true } | { confirm: string[] }) {
  return (await api.post<Data<MoveReport>>(path`/pages/${id}/move`, { ...place, ...extra })).data
}

function describe(page: PlacedPage, move: Move, { url, redated }: MoveReport): string {
  const where = move.parent === page.parent && page.fault === null ? '' : ` to ${readable(url)}`
  const others = redated.filter(({ id }) => id !== page.id).length
  const dates = others > 0 ? ` For this order, ${plural(others, 'other page')} got a new date.` : ''
  return `Moved “${page.title}”${where}.${dates}`
}

/** Shows each move at once, and sends them one after another. */
export function usePageMoves(stored: PlacedPage[]) {
  const [underWay, setUnderWay] = useState<Move[]>([])
  const [waysBack, setWaysBack] = useState<WayBack[]>([])
  const [news, setNews] = useState<string>()
  const queue = useRef<Promise<unknown>>(Promise.resolve())

  const shown = underWay.reduce(afterMove, stored)
  const all = new Outline(shown)
  const placed = new Outline(shown.filter(({ fault }) => fault === null))

  async function make(page: PlacedPage, move: Move, confirmed: string[]) {
    const isReorder = move.parent === page.parent && page.fault === null
    const changes = isReorder ? [] : (await send(move, { dryRun: true })).visibility
    const isSettled = changes.every(({ id }) => confirmed.includes(id))
    if (!isSettled && !(await confirmVisibility(changes))) return undefined
    return send(move, { confirm: changes.map(({ id }) => id) })
  }

  /** Resolves to undefined if the user thought better of it. */
  function enqueue(page: PlacedPage, move: Move, confirmed: string[] = []) {
    setUnderWay((moves) => [...moves, move])
    const made = queue.current
      .then(() => make(page, move, confirmed))
      .finally(async () => {
        void refreshDocuments()
        await refresh('/page-tree')
        setUnderWay((moves) => moves.filter((each) => each !== move))
      })
    // The caller hears of a failure. The next move only waits for it.
    queue.current = made.catch(() => undefined)
    return made
  }

  async function move(wanted: Move): Promise<boolean> {
    const page = all.find(wanted.id)
    const report = page && (await enqueue(page, wanted))
    if (!report) return false
    const back = { move: placed.placeOf(page), confirmed: report.visibility.map(({ id }) => id) }
    // An orphan had no place to go back to.
    setWaysBack((ways) => (page.fault === null ? [...ways, back] : []))
    setNews(describe(page, wanted, report))
    return true
  }

  const canUndo = waysBack.length > 0 && underWay.length === 0

  async function undo(): Promise<void> {
    const back = waysBack.at(-1)
    if (!back || !canUndo) return
    const page = all.find(back.move.id)
    if (page && !(await enqueue(page, back.move, back.confirmed))) return
    setWaysBack((ways) => ways.filter((way) => way !== back))
    setNews(page ? `“${page.title}” is back where it was.` : 'The page that was moved has gone.')
  }

  return { all, placed, news, isBusy: underWay.length > 0, move, canUndo, undo }
}
