import { pageTypeOf } from '../collections.js'
import type { ReadContext } from '../document/index.js'
import { readInCollection } from '../fields/conform.js'
import type { Source } from '../source/source.js'
import { ChangeSet } from './change-set.js'
import { type Draft, proposeUpdate } from './proposal.js'
import type { Saved } from './trip.js'

/**
 * A document as it would read after an edit, with nothing written. It stays at its address, and
 * the rules are not checked, so that unfinished work can be looked at too.
 */
export async function rehearse(
  { document, body }: Saved,
  draft: Draft,
  source: Source,
  context: Omit<ReadContext, 'path'>,
): Promise<Saved> {
  const { collection, path, id } = document
  const { slug, pageType, parentPage, status, ...fields } = proposeUpdate(document, draft).changes
  const changes = new ChangeSet(source, context)
  changes.edit(document, { fields, body: draft.content })
  const [file] = await changes.list()
  if (!file?.bytes) return { document, body }

  const parsed = readInCollection(file.bytes, collection, { ...context, path })
  const derived = {
    ...{ id, slug: document.slug, status: document.fields.status ?? null },
    ...(collection.kind === 'page' && { pageType: pageTypeOf(document.fields, path) }),
  }
  const edited = { ...document, fields: { ...parsed.fields, ...derived }, dates: parsed.dates }
  return { document: edited, body: parsed.body }
}
