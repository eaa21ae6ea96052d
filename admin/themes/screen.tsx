import './screen.css'
import { Palette, Store } from 'lucide-react'
import type { ListedTheme, ThemeUpdate } from '../../schemas/theme'
import type { Data } from '../api'
import { useGet } from '../api/query-client'
import { DropAnywhere } from '../media/drop'
import { Button } from '../ui/button'
import { Page } from '../ui/page'
import { Loaded } from '../ui/states'
import { useUrlState } from '../ui/url-state'
import { WITH_DETAILS } from './actions'
import { InstalledThemes } from './installed'
import { Marketplace } from './marketplace'
import { ThemeUploadButton, useThemeUpload } from './upload'

type Themes = Data<ListedTheme[]> & { meta: { hasMarketplace: boolean } }
type Updates = Data<ThemeUpdate[]> & { error?: string }

const SOURCES = [
  { from: '', label: 'Installed', icon: Palette },
  { from: 'marketplace', label: 'Marketplace', icon: Store },
]

export default function ThemesScreen() {
  const { get, change } = useUrlState()
  const query = useGet<Themes>('/themes', WITH_DETAILS)
  const hasMarketplace = query.data?.meta.hasMarketplace ?? false
  const updates = useGet<Updates>(
    '/themes/marketplace/check-updates',
    {},
    { enabled: hasMarketplace },
  ).data
  const shown = hasMarketplace && get('from') === 'marketplace' ? 'marketplace' : ''
  const { upload, dialog } = useThemeUpload(query.data?.data.find(({ isActive }) => isActive))

  return (
    <Page title="Themes" actions={<ThemeUploadButton label="Upload a theme" onFiles={upload} />}>
      {hasMarketplace && (
        <div className="theme-sources" role="group" aria-label="Which themes">
          {SOURCES.map(({ from, label, icon }) => (
            <Button
              key={from}
              kind="quiet"
              icon={icon}
              aria-pressed={from === shown}
              onClick={() => change({ from, theme: '', search: '', category: '', sort: '' })}
            >
              {label}
            </Button>
          ))}
        </div>
      )}
      <Loaded query={query}>
        {({ data: themes }) => {
          const shelf = { themes, updates: updates?.data ?? [] }
          return shown ? <Marketplace shelf={shelf} /> : <InstalledThemes shelf={shelf} />
        }}
      </Loaded>
      {updates?.error && !shown && (
        <p className="muted small">The marketplace cannot be reached, so updates are not shown.</p>
      )}
      {dialog}
      <DropAnywhere label="Drop a zip to install it" onFiles={upload} />
    </Page>
  )
}
