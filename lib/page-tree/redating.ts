import createError from '@fastify/error'
import { inSiblingOrder, type PageLink } from './navigation.js'

const OrderImpossibleError = createError<[reason: string]>('AERIE_ORDER_IMPOSSIBLE', '%s', 409)

/** The gaps to leave between new dates, the roundest first. */
const SPACINGS_MS = [3_600_000, 60_000, 1000, 1]

interface Sibling {
  page: PageLink
  /** How many pages up to this one must be later than the one before, as titles would misplace them. */
  rises: number
}

/**
 * The fewest new times, by id, that put siblings in the order `wanted`. A time after `now` is
 * neither changed nor given, so no page's state changes. The time 0 stands for no date.
 */
export function redate(wanted: PageLink[], movedId: string, now: number): Map<string, number> {
  const past = wanted.filter(({ time }) => time <= now)
  checkFixedDates(wanted, past)

  const byTitle = inSiblingOrder(past.map((page) => ({ ...page, time: 0 })))
  const ranks = new Map(byTitle.map(({ id }, rank) => [id, rank]))
  let [rises, lastRank] = [0, -1]
  const siblings = past.map((page): Sibling => {
    const rank = ranks.get(page.id) ?? 0
    if (rank < lastRank) rises++
    lastRank = rank
    return { page, rises }
  })

  const kept = mostThatCanStay(siblings, movedId, now)
  const times = new Map<string, number>()
  let [earlier, run]: [Sibling | undefined, Sibling[]] = [undefined, []]
  for (const sibling of [...siblings, undefined]) {
    if (sibling && !kept.has(sibling)) run.push(sibling)
    else {
      const timeAt = fitBetween(earlier, sibling, run.length, now)
      run.forEach((each, place) => times.set(each.page.id, timeAt(each, place)))
      ;[earlier, run] = [sibling, []]
    }
  }
  return times
}

function checkFixedDates(wanted: PageLink[], past: PageLink[]): void {
  const free = new Set(past)
  const possible = [...past, ...inSiblingOrder(wanted.filter((page) => !free.has(page)))]
  const place = wanted.findIndex((page, index) => page !== possible[index])
  const [early, late] = [wanted[place], possible[place]]
  if (!early || !late) return
  throw new OrderImpossibleError(
    `"${early.title}" has a date that is yet to come, which keeps it after "${late.title}". ` +
      'Change that date to get this order.',
  )
}

/** Two pages can both keep their times if this does not fall from one to the other. */
const slackOf = ({ page, rises }: Sibling) => page.time - rises

/** The longest chain of rising slack. Of two that are as long, the one without the moved page. */
function mostThatCanStay(siblings: Sibling[], movedId: string, now: number): Set<Sibling> {
  interface Chain {
    last: Sibling
    worth: number
    rest?: Chain
  }
  const most = now - (siblings.at(-1)?.rises ?? 0)
  // A date before 1970 would come before pages that have none, but nobody wants to see one.
  const least = siblings.some(({ page }) => page.time < 0) ? -Infinity : 0
  const chains: Chain[] = []
  const bestUpTo = (slack: number) =>
    chains.reduce<Chain | undefined>(
      (best, chain) =>
        slackOf(chain.last) <= slack && chain.worth > (best?.worth ?? 0) ? chain : best,
      undefined,
    )
  for (const last of siblings) {
    if (slackOf(last) < least || slackOf(last) > most) continue
    const rest = bestUpTo(slackOf(last))
    chains.push({ last, rest, worth: (rest?.worth ?? 0) + (last.page.id === movedId ? 1 : 2) })
  }
  const kept = new Set<Sibling>()
  for (let chain = bestUpTo(most); chain; chain = chain.rest) kept.add(chain.last)
  return kept
}

/** Gives times to `count` pages between two that keep theirs, close to a date that is there. */
function fitBetween(
  earlier: Sibling | undefined,
  later: Sibling | undefined,
  count: number,
  now: number,
): (sibling: Sibling, place: number) => number {
  const to = later?.page.time ?? now
  const from = earlier?.page.time ?? (to < 0 ? -Infinity : 0)
  const spacing = SPACINGS_MS.find((gap) => gap * (count + 1) <= to - from)
  // With no room they share a neighbour's date, or its lack of one, and their titles order them.
  if (spacing === undefined) {
    const anchor = earlier ?? later
    return ({ rises }) => (anchor ? slackOf(anchor) : 0) + rises
  }
  if (earlier && from !== 0) return (_, place) => from + spacing * (place + 1)
  const end = later ? to : now - (now % spacing)
  return (_, place) => end - spacing * (count - place)
}
