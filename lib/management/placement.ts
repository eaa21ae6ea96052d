import type { Placement, PlacementQuery } from '../../schemas/form-help.js'
import type { JsonObject } from '../../schemas/json.js'
import { addressIn, type Collection, PAGES } from '../collections.js'
import type { IndexReader } from '../content-index/reader.js'
import { titleOf } from '../content-index/stored-document.js'
import { HOMEPAGE, isSupportAddress, templatesUpTheChain } from '../custom-pages/templates.js'
import { type ErrorAnswer, isForCaller, sentenceFor } from '../errors.js'
import { checkPlace, moveInTree } from '../page-tree/structure.js'
import { fold } from '../search/words.js'
import type { ActiveTheme } from '../themes/theme.js'
import { documentTemplates, HOME_TEMPLATES, termTemplates } from '../website/views.js'
import { chooseTemplate } from '../website/visit.js'
import { normalise, type Proposal, proposeCreation, proposeUpdate } from '../write-road/proposal.js'
import { checkAddressIsFree, checkIdentity, checkSlugIsFree } from '../write-road/rules.js'

// A form's questions are put to the rules of a save, so that the two cannot disagree.

/** Where a document would be if it were saved with these values. */
export function foreseePlacement(
  { index, theme }: { index: IndexReader; theme: ActiveTheme },
  collection: Collection,
  choices: PlacementQuery,
): Omit<Placement, 'url'> & { address: string | null } {
  const proposal = propose(index, collection, choices)
  const isPage = collection.kind === 'page'
  const { address, followers } = isPage
    ? moveInTree(index, proposal)
    : { address: addressIn(collection, proposal.slug), followers: [] }
  const problem = refusalBy(() => {
    checkIdentity(proposal)
    checkSlugIsFree(proposal, index)
    if (isPage) checkPlace(index, proposal)
    checkAddressIsFree(proposal, address, index)
  })
  const { candidates, lendsTo } = templatesAt(theme, proposal, address)
  return {
    address: lendsTo === 'home' ? '/' : address,
    template: candidates.length > 0 ? chooseTemplate(theme, candidates) : null,
    candidates: [...new Set(candidates)],
    lendsTo,
    followers: followers.length,
    problem,
  }
}

/** The custom pages below which a page could be saved and have an address, in the tree's order. */
export function allowedParents(
  index: IndexReader,
  page: Pick<PlacementQuery, 'id' | 'slug'>,
  search: string,
) {
  const wanted = fold(search.trim())
  const { documents } = index.list({
    collection: PAGES,
    audience: 'editors',
    filters: [{ field: 'pageType', operator: 'eq', values: ['custom'] }],
    sort: [{ field: 'url', descending: false }],
    offset: 0,
  })
  return documents.flatMap((parent) => {
    const [{ id, slug, address }, title] = [parent, titleOf(parent)]
    if (address === null || !fold(`${title}\n${address}`).includes(wanted)) return []
    const proposal = propose(index, PAGES, { ...page, pageType: 'custom', parentPage: slug })
    if (refusalBy(() => checkPlace(index, proposal))) return []
    return moveInTree(index, proposal).address === null ? [] : { id, title, slug, address }
  })
}

/** An id that is gone counts as a new document, which is what saving the form again would make. */
function propose(index: IndexReader, collection: Collection, choices: PlacementQuery): Proposal {
  const { id, slug, pageType, parentPage } = choices
  const metadata: JsonObject = {
    ...(slug !== undefined && { slug }),
    ...(pageType !== undefined && { pageType }),
    ...((pageType ?? parentPage) !== undefined && { parentPage: parentPage || null }),
  }
  const before = id === undefined ? undefined : index.byId(collection, id)
  if (before) return proposeUpdate(before, normalise({ metadata }))
  const stamp = { id: '', author: '', now: '' }
  return proposeCreation(collection, normalise({ metadata: { ...metadata, title: 'New' } }), stamp)
}

function refusalBy(check: () => void): Placement['problem'] {
  try {
    check()
    return null
  } catch (error) {
    if (!isForCaller(error)) throw error
    const details = (error as { answer?: ErrorAnswer }).answer?.fields?.details
    // Aether's answer for a slug that is taken names no field.
    const [{ field } = { field: 'slug' }] = (details ?? []) as { field: string }[]
    return { field, message: sentenceFor(error) }
  }
}

function templatesAt(
  theme: ActiveTheme,
  { collection, isCustom }: Proposal,
  address: string | null,
): Pick<Placement, 'candidates' | 'lendsTo'> {
  if (address === null) return { candidates: [], lendsTo: null }
  if (!isCustom) return { candidates: documentTemplates(collection.type), lendsTo: null }
  if (!isSupportAddress(theme, address)) {
    return { candidates: templatesUpTheChain(address.slice(1).split('/')), lendsTo: null }
  }
  if (address === HOMEPAGE) return { candidates: HOME_TEMPLATES, lendsTo: 'home' }
  const kind = address.startsWith('/tag') ? 'tag' : 'category'
  const term = address.slice(`/${kind}-`.length)
  // The page `tag` serves every tag, so no one tag's template comes before its own.
  return { candidates: termTemplates(kind, term).slice(term === '' ? 1 : 0), lendsTo: kind }
}
