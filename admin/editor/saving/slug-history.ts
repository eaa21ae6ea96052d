import { listRevisions, readRevision, type Remote } from './remote'
import { isSlugOfTitle } from './slug'

const MOST_REVISIONS_READ = 12

/** Whether it is a draft that was never public, with a slug that nobody chose. In doubt, no. */
export async function maySlugFollow({ summary, stored }: Remote): Promise<boolean> {
  if (summary.state !== 'draft' || stored.aliases || !isSlugOfTitle(stored)) return false
  const revisions = await listRevisions(summary)
  // A file that was written by hand was named by hand.
  if (revisions.at(-1)?.reason !== 'created') return false
  const mayHavePublished = revisions.filter((each) => each.reason !== 'autosaved')
  if (mayHavePublished.length > MOST_REVISIONS_READ) return false
  const read = mayHavePublished.map(({ number }) => readRevision(summary, number))
  return (await Promise.all(read)).every(({ metadata }) => metadata?.status === 'draft')
}
