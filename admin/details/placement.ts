import { keepPreviousData, useQuery } from '@tanstack/react-query'
import type { CollectionSummary } from '../../schemas/collection'
import type { DocumentSummary } from '../../schemas/document'
import type { Placement } from '../../schemas/form-help'
import type { JsonObject } from '../../schemas/json'
import { api, type Data, type FieldProblem, path } from '../api'
import { textOf } from '../fields/values'
import { useAfterPause } from '../ui/use-after-pause'

export interface DetailsProps {
  collection: CollectionSummary
  /** Absent until it is first saved. */
  document?: DocumentSummary
  /** The front matter, as edited. */
  fields: JsonObject
  /** Gets only the fields that changed. Null removes one. */
  onChange: (changes: JsonObject) => void
  problems: FieldProblem[]
}

const PAUSE_MS = 150

export function pageTypeOf({ fields, document }: DetailsProps): 'normal' | 'custom' {
  if (fields.pageType === 'normal' || fields.pageType === 'custom') return fields.pageType
  const isCustom = document ? document.file.startsWith('content/data/custom/') : fields.parentPage
  return isCustom ? 'custom' : 'normal'
}

/** The address and template that the document would get if it were saved now. */
export function usePlacement(details: DetailsProps) {
  const { collection, document, fields } = details
  const wanted = textOf(fields.slug) || (document?.slug ?? '')
  const slug = useAfterPause(wanted, PAUSE_MS)

  const isPage = collection.name === 'pages'
  const page = isPage && { pageType: pageTypeOf(details), parentPage: textOf(fields.parentPage) }
  const [route, query] = [path`/placement/${collection.name}`, { id: document?.id, slug, ...page }]
  const { data, error, isPlaceholderData } = useQuery({
    // The answer compares with where the document is, so it ends when that changes.
    queryKey: ['placement', route, query, document?.url],
    queryFn: ({ signal }) => api.get<Data<Placement>>(route, { query, signal }),
    placeholderData: keepPreviousData,
    enabled: slug !== '',
  })
  const placement = wanted === '' || error ? undefined : data?.data
  return { placement, error, isCurrent: slug === wanted && !isPlaceholderData }
}
