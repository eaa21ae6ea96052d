import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { useState } from 'react'
import { api, type Listed, type Query } from '../api'
import { useCollections, useTimezone } from '../api/site'
import { collectionRoute, type ListedDocument } from '../documents/documents'
import { inSentence } from '../documents/nouns'
import { formatTime } from '../ui/time'
import { capitalised } from '../ui/words'
import { type Source, SUGGESTIONS } from './suggestions'

/** Well below what a filter may list, and what an address can hold. */
const NAMES_AT_ONCE = 25

export type Key = 'id' | 'slug'

function list(collection: string, query: Query, signal?: AbortSignal) {
  const options = { query: { summary: true, ...query }, signal }
  return api.get<Listed<ListedDocument>>(collectionRoute(collection), options)
}

/** Lists and filters, because reading a document that is gone would be a 404. */
async function lookUp(collection: string, names: string[], keys: Key[], signal: AbortSignal) {
  const found = new Map<string, ListedDocument | null>(names.map((name) => [name, null]))
  for (const key of keys) {
    const missing = names.filter((name) => !found.get(name))
    // `in` splits at commas.
    const queries: Query[] = missing
      .filter((name) => name.includes(','))
      .map((name) => ({ [`filter[${key}]`]: name }))
    const plain = missing.filter((name) => !name.includes(','))
    while (plain.length > 0) {
      queries.push({ [`filter[${key}][in]`]: plain.splice(0, NAMES_AT_ONCE).join() })
    }
    // In the usual order, the server would walk the whole collection by date.
    const asked = queries.map((query) =>
      list(collection, { ...query, sort: key, limit: 0 }, signal),
    )
    for (const { data } of await Promise.all(asked)) {
      for (const document of data) found.set(document[key], document)
    }
  }
  return found
}

/** The documents that stored ids or slugs name, and a search for more. */
export function useLinkedDocuments(
  collection: string,
  references: string[],
  keys: Key[] = ['id', 'slug'],
) {
  const zone = useTimezone()
  const target = useCollections().find(({ name }) => name === collection)
  const names = [...new Set(references.filter((name) => name.trim() !== ''))].sort()
  /** What a search has found is named at once when it is chosen. */
  const [suggested] = useState(() => new Map<string, ListedDocument>())
  const { data: found, error } = useQuery({
    queryKey: ['collections', collection, { names, keys }],
    queryFn: ({ signal }) => lookUp(collection, names, keys, signal),
    placeholderData: keepPreviousData,
    enabled: target !== undefined && names.length > 0,
  })

  function noteOn({ state, publishDate, createdAt }: ListedDocument): string | undefined {
    const date = publishDate ?? createdAt
    if (state !== 'published') return capitalised(state)
    return date === null ? undefined : formatTime(date, zone, false)
  }

  const source: Source = {
    key: [collection],
    async find(search, signal) {
      if (!target) return { suggestions: [], hasMore: false }
      const limit = SUGGESTIONS + names.length
      // People remember titles, so those come before what only mentions the words.
      const answers = [await list(collection, { 'filter[title][contains]': search, limit }, signal)]
      if (search !== '' && answers.every(({ data }) => data.length < limit)) {
        answers.push(await list(collection, { search, limit }, signal))
      }
      const documents = new Map(answers.flatMap(({ data }) => data).map((each) => [each.id, each]))
      const isExact = ({ title }: ListedDocument) =>
        Number(title.toLowerCase() === search.toLowerCase())
      const best = [...documents.values()].sort((a, b) => isExact(b) - isExact(a))
      for (const document of best) suggested.set(document.id, document)
      return {
        suggestions: best.map((each) => ({
          value: each.id,
          label: each.title,
          note: noteOn(each),
        })),
        hasMore: answers.some(({ data, meta }) => meta.total > data.length),
      }
    },
  }

  /** `note` says what is unusual about it, if anything. */
  function describe(reference: string): { id: string; title: string; note?: string } {
    const known = found?.get(reference)
    const document = known === undefined ? suggested.get(reference) : known
    if (document) {
      const { id, title, state } = document
      return {
        id,
        title,
        note:
          state === 'published' ? undefined : `${capitalised(state)}, so visitors do not see it`,
      }
    }
    const unnamed = { id: reference, title: reference }
    if (known === null || !target) return { ...unnamed, note: 'No longer exists' }
    return error ? { ...unnamed, note: 'Its title could not be loaded' } : unnamed
  }

  return { source, describe, many: inSentence(target?.label ?? collection) }
}
