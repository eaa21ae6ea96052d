import type { Placement } from '../../../schemas/form-help'
import { api, type Data, path } from '../../api'
import { type Edit, PLACE_KEYS } from './edit'
import { keyOf } from './rules'
import { slugOf } from './slug'
import { isSameAt, type Snapshot, textAt } from './snapshot'

const HIGHEST_NUMBER = 1000

/** Why the server would not let a document be at this place. */
async function problemWith(collection: string, snapshot: Snapshot, id?: string) {
  const [slug, type, parentPage] = PLACE_KEYS.map((key) => textAt(snapshot, key))
  const pageType = type === 'normal' || type === 'custom' ? type : undefined
  const query = { id, slug, ...(collection === 'pages' && { pageType, parentPage }) }
  return (await api.get<Data<Placement>>(path`/placement/${collection}`, { query })).data.problem
}

/** The title's slug, with a number after it if it is taken or reserved. */
export async function placeByTitle(collection: string, snapshot: Snapshot, id?: string) {
  const wanted = slugOf(textAt(snapshot, 'title'))
  // The steps grow, so that a title that many share costs few requests.
  for (let number = 1; ; number += Math.ceil(number / 10)) {
    const slug = number === 1 ? wanted : `${wanted}-${number}`
    const problem = await problemWith(collection, { ...snapshot, slug }, id)
    if (problem?.field !== 'slug' || number > HIGHEST_NUMBER) return { slug, problem }
  }
}

/** Before a save that moves the document: finds a slug that follows its title, or notes a fault. */
export async function settlePlace(edit: Edit): Promise<void> {
  const { edited, remote, slugFollows } = edit.state
  const isAt = (other: Snapshot) => PLACE_KEYS.every((key) => isSameAt(key, edited, other))
  if (remote && isAt(remote.stored)) return
  if (edit.problems.some((problem) => PLACE_KEYS.includes(keyOf(problem)))) return

  const [{ name }, chosen] = [edit.collection, textAt(edited, 'slug')]
  const isByTitle = slugFollows || (chosen === '' && !remote)
  if (isByTitle && textAt(edited, 'title').trim() === '') return
  const { slug, problem } = isByTitle
    ? await placeByTitle(name, edited, edit.id)
    : { slug: chosen, problem: await problemWith(name, edited, edit.id) }

  // The typing may have gone on meanwhile.
  if (!isAt(edit.state.edited)) return settlePlace(edit)
  if (slug !== chosen) edit.replace({ ...edit.state.edited, slug })
  if (problem) edit.refuse([problem], edit.state.edited)
}
