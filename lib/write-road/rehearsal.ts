import { pageTypeOf } from '../collections.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import type { ReadContext } from '../document/index.js'
import { ChangeSet } from './change-set.js'
import { type Draft, normalise, proposeUpdate } from './proposal.js'
import type { Saved, WriteRoadParts } from './trip.js'

/**
 * A document as it would read after an edit, with nothing written. It stays at its address, and
 * the rules are not checked, so that unfinished work can be looked at too.
 * Undefined if the edit changes nothing.
 */
export async function rehearse(
  document: StoredDocument,
  draft: Draft,
  parts: Pick<WriteRoadParts, 'source' | 'work'>,
  context: Omit<ReadContext, 'path'>,
): Promise<Saved | undefined> {
  const { collection, path, id } = document
  const changes = new ChangeSet(parts, context)
  const proposal = proposeUpdate(document, normalise(draft))
  const { slug, pageType, parentPage, status, ...fields } = proposal.changes
  await changes.pause()
  changes.edit(document, { fields, body: draft.content })
  const [file] = await changes.list()
  if (!file?.bytes) return undefined

  const parsed = await parts.work.read(file.bytes, { ...context, path }, collection)
  const derived = {
    ...{ id, slug: document.slug, status: document.fields.status ?? null },
    ...(collection.kind === 'page' && { pageType: pageTypeOf(document.fields, path) }),
  }
  const edited = { ...document, fields: Object.assign(parsed.fields, derived), dates: parsed.dates }
  return { document: edited, body: parsed.body }
}
