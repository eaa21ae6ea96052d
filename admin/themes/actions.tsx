import type { ListedTheme, Listing, ThemeUpdate } from '../../schemas/theme'
import { api, ApiError, type Data, path } from '../api'
import { queryClient, refresh } from '../api/query-client'
import { confirm } from '../ui/confirm'
import { askBeforeLeaving } from '../ui/leaving'
import { toast } from '../ui/toast'
import { Changelog } from './changelog'
import { aboutListing, aboutTheme, compareVersions } from './manifest'

export const WITH_DETAILS = { includeDetails: true }

export const quoted = (theme: ListedTheme) => `“${aboutTheme(theme).title}”`

/** Resolves when the list of themes is current. It does not wait for the marketplace. */
export async function refreshThemes(): Promise<void> {
  void refresh('/themes/marketplace/check-updates', '/themes/active', '/settings', '/problems')
  await queryClient.invalidateQueries({ queryKey: ['themes', WITH_DETAILS] })
}

async function switchTo(theme: ListedTheme): Promise<void> {
  try {
    await api.post(path`/themes/switch/${theme.name}`)
  } catch (error) {
    // The API calls a theme that is there, but cannot be used, "not found".
    const fault = error instanceof ApiError && error.status === 404 && error.body.message
    if (typeof fault !== 'string') throw error
    throw new Error(`${quoted(theme)} cannot be used. ${fault}`, { cause: error })
  }
}

export async function activate(theme: ListedTheme, former?: ListedTheme): Promise<void> {
  await switchTo(theme).finally(refreshThemes)
  const action = former && { label: 'Undo', run: () => activate(former) }
  toast(`The site now uses ${quoted(theme)}.`, { action })
}

export async function remove(theme: ListedTheme): Promise<void> {
  const isSure = await confirm({
    title: `Delete ${quoted(theme)}?`,
    message: `The folder ${theme.path} is deleted for good, with any edits to its files. It does not go to the trash.`,
    action: 'Delete theme',
    isDestructive: true,
  })
  if (!isSure) return
  await api.delete(path`/themes/${theme.name}`).finally(refreshThemes)
  toast(`Deleted ${quoted(theme)}.`)
}

export async function install(themeName: string): Promise<void> {
  const { data } = await api
    .post<Data<ListedTheme>>('/themes/marketplace/install', { themeName })
    .finally(refreshThemes)
  toast(`Installed ${quoted(data)}. The site has not changed.`)
}

/** The server does not update the active theme, so the site is lent `standIn` meanwhile. */
export async function update(
  theme: ListedTheme,
  { currentVersion, latestVersion, marketplaceName }: ThemeUpdate,
  standIn?: ListedTheme,
): Promise<void> {
  const meanwhile = standIn
    ? ` Until it is done, visitors see the site in ${quoted(standIn)}: keep this tab open.`
    : ''
  const listing = await api.get<Data<Listing>>(path`/themes/marketplace/${marketplaceName}`)
  const coming = aboutListing(listing.data).releases.filter(
    ({ version }) => compareVersions(version, currentVersion) > 0,
  )
  const isSure = await confirm({
    title: `Update ${quoted(theme)} to ${latestVersion}?`,
    message: (
      <div className="stack">
        <p>Its files are replaced, and any edits to them are lost.{meanwhile}</p>
        {coming.length > 0 && <Changelog releases={coming} />}
      </div>
    ),
    action: 'Update theme',
  })
  if (!isSure) return
  const stopAsking = askBeforeLeaving()
  try {
    if (standIn) await switchTo(standIn)
    await api
      .post('/themes/marketplace/update', { themeName: theme.name })
      .finally(async () => standIn && switchTo(theme))
  } finally {
    stopAsking()
    await refreshThemes()
  }
  toast(`Updated ${quoted(theme)} to ${latestVersion}.`)
}
