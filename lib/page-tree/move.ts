import createError from '@fastify/error'
import { DateTime } from 'luxon'
import type { JsonObject } from '../../schemas/json.js'
import type { MoveReport, PageMove } from '../../schemas/page-tree.js'
import { PAGES } from '../collections.js'
import type { IndexReader } from '../content-index/reader.js'
import { type StoredDocument, titleOf } from '../content-index/stored-document.js'
import { readDate } from '../dates/index.js'
import { nameOf } from '../document/paths.js'
import { onField, withAnswer } from '../errors.js'
import { normalise, proposeUpdate } from '../write-road/proposal.js'
import type { Amendment } from '../write-road/write-road.js'
import { parentOf } from './ancestry.js'
import { inSiblingOrder } from './navigation.js'
import { redate } from './redating.js'
import { isCustom, linkTo, traceStored } from './stored-pages.js'
import { checkPlace, moveInTree, NoParentError } from './structure.js'
import { findVisibilityChanges } from './visibility.js'

const NotCustomError = createError<[]>(
  'AERIE_NOT_IN_TREE',
  'Only custom pages have a place in the page tree',
  400,
)
const OrphaningError = createError<[title: string, fault: string]>(
  'AERIE_MOVE_ORPHANS',
  '"%s" would have no address, because %s',
  400,
)
const NoSiblingError = createError<[]>(
  'AERIE_SIBLING_INVALID',
  'The page that should follow it is not below that parent',
  409,
)
const UnconfirmedError = createError<[]>(
  'AERIE_MOVE_UNCONFIRMED',
  'This move changes what is public, so nothing was saved. Send the ids of those pages as "confirm"',
  409,
)

export interface MovePlan extends Omit<MoveReport, 'url'> {
  address: string
  amendments: Amendment[]
}

interface Situation {
  index: IndexReader
  timezone: string
  now: number
}

/** What must be written to put a page in a place. Throws if it cannot go there. */
export function planMove(page: StoredDocument, move: PageMove, situation: Situation): MovePlan {
  const { index, timezone, now } = situation
  if (!isCustom(page)) throw new NotCustomError()
  const moved = { slug: page.slug, parent: newParentSlug(index, page, move.parent) }
  const reparenting: JsonObject =
    moved.parent === parentOf(page.fields) ? {} : { parentPage: moved.parent }
  const proposal = proposeUpdate(page, normalise({ metadata: reparenting }))
  checkPlace(index, proposal)

  const { address, followers } = moveInTree(index, proposal)
  const carried = [page, ...followers.map(({ document }) => document)]
  for (const each of carried) {
    const ancestry = traceStored(index, each, moved)
    if ('fault' in ancestry) throw new OrphaningError(titleOf(each), ancestry.fault)
  }

  const others = index
    .childrenOf(moved.parent)
    .filter((each) => each.id !== page.id && each.address)
  const family = [page, ...others]
  const times =
    move.before === undefined
      ? undefined
      : redate(wantedOrder(page, others, move.before), page.id, now)
  const zone = family.some(hasLocalDate) ? timezone : undefined
  const plan: MovePlan = {
    ...{ address: address ?? '', amendments: [], redated: [] },
    visibility: findVisibilityChanges(index, carried, moved, now),
  }
  for (const document of family) {
    const metadata = document === page ? { ...reparenting } : {}
    const time = times?.get(document.id)
    if (time !== undefined) {
      // A date in a file's name cannot be taken away.
      const isDateless = time === 0 && nameOf(document.path).date === undefined
      metadata.publishDate = isDateless ? null : writeDate(time, zone)
      plan.redated.push({ id: document.id, publishDate: metadata.publishDate })
    }
    if (Object.keys(metadata).length > 0) plan.amendments.push({ document, draft: { metadata } })
  }
  return plan
}

export function refuseUnconfirmed({ visibility }: MovePlan, confirmed: string[] = []): void {
  if (visibility.every(({ id }) => confirmed.includes(id))) return
  throw withAnswer(new UnconfirmedError(), { fields: { data: { visibility } } })
}

function newParentSlug(index: IndexReader, page: StoredDocument, id: PageMove['parent']) {
  if (id === undefined) return parentOf(page.fields)
  if (id === null) return null
  const parent = index.byId(PAGES, id)
  if (!isCustom(parent)) throw onField('parent', new NoParentError())
  return parent.slug
}

function wantedOrder(page: StoredDocument, others: StoredDocument[], before: string | null) {
  const links = inSiblingOrder(others.map(linkTo))
  const place = before === null ? links.length : links.findIndex(({ id }) => id === before)
  if (place < 0) throw onField('before', new NoSiblingError())
  return links.toSpliced(place, 0, linkTo(page))
}

const hasLocalDate = ({ dates: { publishDate } }: StoredDocument) =>
  publishDate !== undefined && !/T.*[Z+-]/i.test(publishDate.iso)

/** Beside dates that name no zone it names none either, so that a new zone shifts them all alike. */
function writeDate(time: number, zone: string | undefined): string {
  const utc = new Date(time).toISOString().replace('.000Z', 'Z')
  if (zone === undefined) return utc
  const style = { includeOffset: false, suppressMilliseconds: true, suppressSeconds: true }
  const local = DateTime.fromMillis(time, { zone }).toISO(style) ?? utc
  // When clocks go back, an hour comes twice.
  const reading = readDate(local, zone)
  return reading.ok && reading.time === time ? local : utc
}
