import { SearchX, Store } from 'lucide-react'
import type { Listing } from '../../schemas/theme'
import type { Data } from '../api'
import { useGet } from '../api/query-client'
import { Button } from '../ui/button'
import { SelectField } from '../ui/fields'
import { Badge } from '../ui/notice'
import { Pager } from '../ui/pager'
import { SearchField } from '../ui/search-field'
import { Empty, Loaded } from '../ui/states'
import { useUrlState } from '../ui/url-state'
import { ThemeCard } from './card'
import { ListingControls, type Shelf, ThemeBadges } from './controls'
import { ThemeDetails } from './details'
import { aboutListing, aboutTheme, themeFor } from './manifest'

const PAGE_SIZE = 12
const SORTS = [
  { value: '', label: 'Recently updated' },
  { value: 'name', label: 'By name' },
]

export function Marketplace({ shelf }: { shelf: Shelf }) {
  const { get, page, change } = useUrlState()
  const [search, category, sort] = [get('search'), get('category'), get('sort')]
  const query = useGet<Data<Listing[]>>(
    '/themes/marketplace',
    { search, category, sort: sort || 'date' },
    { keepsPrevious: true },
  )
  const categories = useGet<Data<string[]>>('/themes/marketplace/categories').data?.data ?? []
  const choices = [...new Set(['', ...categories, category])].map((value) => {
    return { value, label: value || 'All categories' }
  })

  const opened = query.data?.data.find(({ marketplaceName }) => marketplaceName === get('theme'))
  const installed = opened && themeFor(opened, shelf.themes)
  const clear = <Button onClick={() => change({ search: '', category: '' })}>Show all</Button>
  const nothing =
    search || category ? (
      <Empty icon={SearchX} title="No themes match" actions={clear} />
    ) : (
      <Empty icon={Store} title="The marketplace has no themes yet" />
    )

  function card(listing: Listing, at: number) {
    const theme = themeFor(listing, shelf.themes)
    const badges = (
      <>
        {theme && !theme.isActive && <Badge>Installed</Badge>}
        <ThemeBadges theme={theme} shelf={shelf} />
      </>
    )
    return (
      <ThemeCard
        key={`${at} ${listing.marketplaceName}`}
        about={aboutListing(listing)}
        badges={badges}
        onOpen={() => change({ theme: listing.marketplaceName, page })}
      >
        <ListingControls listing={listing} shelf={shelf} />
      </ThemeCard>
    )
  }

  return (
    <>
      <div className="theme-filters row">
        <SearchField
          label="Search themes"
          value={search}
          onChange={(search) => change({ search })}
        />
        <SelectField
          label="Category"
          isLabelHidden
          choices={choices}
          value={category}
          onChange={(category) => change({ category })}
        />
        <SelectField
          label="Order"
          isLabelHidden
          choices={SORTS}
          value={sort}
          onChange={(sort) => change({ sort })}
        />
      </div>
      <Loaded query={query}>
        {({ data }) =>
          data.length === 0 ? (
            nothing
          ) : (
            <>
              <div className="theme-grid">
                {data.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE).map(card)}
              </div>
              <Pager
                page={page}
                pageSize={PAGE_SIZE}
                total={data.length}
                onChange={(page) => {
                  change({ page })
                  scrollTo(0, 0)
                }}
              />
            </>
          )
        }
      </Loaded>
      {opened && (
        <ThemeDetails
          about={aboutListing(opened)}
          installedVersion={installed && aboutTheme(installed).version}
          controls={<ListingControls listing={opened} shelf={shelf} />}
          onClose={() => change({ theme: '', page })}
        />
      )}
    </>
  )
}
