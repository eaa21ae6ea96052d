import type { ListedTheme, Listing } from '../../schemas/theme'
import { type Data, path } from '../api'
import { useGet } from '../api/query-client'
import { useSettings } from '../api/site'
import { Notice } from '../ui/notice'
import { useUrlState } from '../ui/url-state'
import { quoted } from './actions'
import { ThemeCard } from './card'
import { type Shelf, ThemeBadges, ThemeControls, updateOf } from './controls'
import { ThemeDetails } from './details'
import { aboutListing, aboutTheme } from './manifest'

export function InstalledThemes({ shelf }: { shelf: Shelf }) {
  const { get, change } = useUrlState()
  const { activeTheme } = useSettings()
  const themes = shelf.themes.toSorted(
    (one, other) => Number(other.isActive) - Number(one.isActive),
  )
  const [active] = themes
  const opened = themes.find(({ name }) => name === get('theme'))
  const isChosenMissing =
    typeof activeTheme === 'string' &&
    activeTheme &&
    !themes.some(({ name }) => name === activeTheme)

  return (
    <>
      {isChosenMissing && active && (
        <Notice tone="warning">
          The settings name the theme “{activeTheme}”, which is not here. The site uses{' '}
          {quoted(active)} in its place.
        </Notice>
      )}
      <div className="theme-grid">
        {themes.map((theme) => (
          <ThemeCard
            key={theme.name}
            about={aboutTheme(theme)}
            isWide={theme.isActive || undefined}
            badges={<ThemeBadges theme={theme} shelf={shelf} />}
            onOpen={() => change({ theme: theme.name })}
          >
            <ThemeControls theme={theme} shelf={shelf} />
          </ThemeCard>
        ))}
      </div>
      {themes.length === 1 && (
        <p className="muted">
          To add a theme, drop its zip here, or copy its folder into <code>content/themes</code>.
        </p>
      )}
      {opened && <Details theme={opened} shelf={shelf} onClose={() => change({ theme: '' })} />}
    </>
  )
}

function Details({
  theme,
  shelf,
  onClose,
}: {
  theme: ListedTheme
  shelf: Shelf
  onClose: () => void
}) {
  const newer = updateOf(theme, shelf)
  const listing = useGet<Data<Listing>>(
    path`/themes/marketplace/${newer?.marketplaceName ?? ''}`,
    {},
    { enabled: newer !== undefined },
  ).data?.data
  const about = aboutTheme(theme)
  // The marketplace's changelog also has what the update would bring.
  const coming = newer && listing ? aboutListing(listing).releases : []
  return (
    <ThemeDetails
      about={coming.length > 0 ? { ...about, releases: coming } : about}
      installedVersion={about.version}
      place={theme.isInstalled ? theme.path : 'Kept with the code, so not deleted or updated here'}
      controls={<ThemeControls theme={theme} shelf={shelf} />}
      onClose={onClose}
    />
  )
}
