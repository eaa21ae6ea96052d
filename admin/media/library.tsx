import './library.css'
import { FileText, Images, SearchX } from 'lucide-react'
import { type ReactNode, useRef } from 'react'
import type { MediaFile, MediaType } from '../../schemas/media'
import type { Listed } from '../api'
import { useGet } from '../api/query-client'
import { Button } from '../ui/button'
import { SelectField } from '../ui/fields'
import { describeError } from '../ui/form'
import { Notice } from '../ui/notice'
import { Pager } from '../ui/pager'
import { SearchField } from '../ui/search-field'
import { Empty, Failed } from '../ui/states'
import { type Choosing, MediaGrid } from './grid'

/** What part of the library is shown. */
export interface View {
  type: MediaType
  search: string
  /** Empty for the newest first. */
  sort: string
  page: number
}

const PAGE_SIZE = 60

export const SORTS = [
  { value: '', label: 'Newest first' },
  { value: 'createdAt', label: 'Oldest first' },
  { value: 'filename', label: 'By name' },
  { value: '-size', label: 'Largest first' },
]

const TYPES = {
  image: { label: 'Images', noun: 'images', icon: Images },
  document: { label: 'Documents', noun: 'documents', icon: FileText },
}

export function useFiles({ type, search, sort, page }: View, enabled = true) {
  const paging = { limit: PAGE_SIZE, offset: (page - 1) * PAGE_SIZE }
  const query = { type, search, sort: sort || '-createdAt', ...paging }
  return useGet<Listed<MediaFile>>('/media', query, { keepsPrevious: true, enabled })
}

interface Props extends Choosing {
  view: View
  onView: (changes: Partial<View>) => void
  isTypeFixed?: boolean
  autoFocus?: boolean
}

/** The files with their search, order and pages, for the screen and for the picker. */
export function Library(props: Props) {
  const { view, onView, isTypeFixed, autoFocus, ...choosing } = props
  const query = useFiles(view)
  // The next page is fetched ahead, so that turning to it waits for nothing.
  const hasNext = !query.isPlaceholderData && view.page * PAGE_SIZE < (query.data?.meta.total ?? 0)
  useFiles({ ...view, page: view.page + 1 }, hasNext)
  const top = useRef<HTMLDivElement>(null)
  const { label, noun, icon } = TYPES[view.type]
  const retry = () => void query.refetch()

  function turnTo(page: number): void {
    onView({ page })
    top.current?.scrollIntoView({ block: 'nearest' })
  }

  function results(): ReactNode {
    if (!query.data && query.error) return <Failed error={query.error} onRetry={retry} />
    if (!query.data || (query.isPlaceholderData && query.data.meta.total === 0)) return <Waiting />
    const { data, meta } = query.data
    if (meta.total > 0) {
      return (
        <>
          {data.length > 0 && <MediaGrid label={label} files={data} {...choosing} />}
          {/* Another list's total must not turn the page back. */}
          <Pager
            page={view.page}
            pageSize={PAGE_SIZE}
            total={Math.max(
              meta.total,
              query.isPlaceholderData ? (view.page - 1) * PAGE_SIZE + 1 : 0,
            )}
            onChange={turnTo}
          />
        </>
      )
    }
    const clear = <Button onClick={() => onView({ search: '' })}>Clear the search</Button>
    return view.search.trim() ? (
      <Empty icon={SearchX} title={`No ${noun} match`} actions={clear}>
        The search looks in names, alt texts and captions.
      </Empty>
    ) : (
      <Empty icon={icon} title={`No ${noun} yet`}>
        Drop files anywhere here, or choose Upload.
      </Empty>
    )
  }

  return (
    <>
      <div ref={top} className="library-bar row">
        {!isTypeFixed && (
          <div className="library-types" role="group" aria-label="Kind of file">
            {(['image', 'document'] as const).map((type) => (
              <Button
                key={type}
                kind="quiet"
                icon={TYPES[type].icon}
                aria-pressed={type === view.type}
                onClick={() => onView({ type })}
              >
                {TYPES[type].label}
              </Button>
            ))}
          </div>
        )}
        <SearchField
          label={`Search ${noun}`}
          value={view.search}
          onChange={(search) => onView({ search })}
          autoFocus={autoFocus}
        />
        <SelectField
          label="Order"
          isLabelHidden
          choices={SORTS}
          value={view.sort}
          onChange={(sort) => onView({ sort })}
        />
      </div>
      {query.data && query.error && (
        <Notice tone="warning" actions={<Button onClick={retry}>Try again</Button>}>
          This list may be out of date. {describeError(query.error)}
        </Notice>
      )}
      {results()}
    </>
  )
}

function Waiting() {
  return (
    <div className="media-grid media-grid-waiting" role="status" aria-busy>
      <span className="visually-hidden">Loading</span>
      {Array.from({ length: 12 }, (_, tile) => (
        <i key={tile} />
      ))}
    </div>
  )
}
