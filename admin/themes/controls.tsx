import { useIsMutating, useMutation } from '@tanstack/react-query'
import { CircleArrowUp, Download, ExternalLink, Trash2 } from 'lucide-react'
import type { ComponentProps, MouseEvent } from 'react'
import type { ListedTheme, Listing, ThemeUpdate } from '../../schemas/theme'
import { belowSite } from '../place'
import { Button, LinkButton } from '../ui/button'
import { rescueFocus } from '../ui/lost-focus'
import { Badge } from '../ui/notice'
import { toastError } from '../ui/toast'
import { activate, install, remove, update } from './actions'
import { themeFor } from './manifest'

/** The site's themes, and the newer versions that the marketplace has of them. */
export interface Shelf {
  themes: ListedTheme[]
  updates: ThemeUpdate[]
}

export const updateOf = ({ name, info }: ListedTheme, { updates }: Shelf) =>
  updates.find((each) => each.name === name && each.currentVersion === info.version)

type ActionProps = ComponentProps<typeof Button> & { deed: string; run: () => Promise<void> }

/** Every button for one `deed` shows that it is at work, on the card and in the details alike. */
function Action({ deed, run, ...look }: ActionProps) {
  const mutationKey = ['themes', deed]
  const { mutateAsync } = useMutation({ mutationKey, mutationFn: run })
  function start({ currentTarget }: MouseEvent): void {
    const place = currentTarget.closest('article, [role=dialog]')
    mutateAsync()
      .catch(toastError)
      .finally(() => rescueFocus(() => place?.querySelector('button')))
  }
  return <Button isBusy={useIsMutating({ mutationKey }) > 0} onClick={start} {...look} />
}

export function ThemeBadges({ theme, shelf }: { theme?: ListedTheme; shelf: Shelf }) {
  return (
    <>
      {theme?.isActive && <Badge tone="success">Active</Badge>}
      {theme && updateOf(theme, shelf) && <Badge tone="info">Update available</Badge>}
    </>
  )
}

export function ThemeControls({ theme, shelf }: { theme: ListedTheme; shelf: Shelf }) {
  const { name, isActive, isInstalled } = theme
  const newer = updateOf(theme, shelf)
  const others = shelf.themes.filter((each) => each.name !== name)
  const standIn = isActive
    ? (others.find((each) => each.name === 'default') ?? others[0])
    : undefined
  const active = others.find((each) => each.isActive)
  return (
    <>
      {isActive ? (
        <LinkButton href={belowSite('/')} icon={ExternalLink}>
          View the site
        </LinkButton>
      ) : (
        <Action deed={`activate ${name}`} run={() => activate(theme, active)}>
          Activate
        </Action>
      )}
      {newer && (
        <Action
          deed={`update ${name}`}
          icon={CircleArrowUp}
          run={() => update(theme, newer, standIn)}
        >
          Update
        </Action>
      )}
      {isInstalled && !isActive && (
        <Action
          deed={`delete ${name}`}
          kind="quiet"
          className="button-icon theme-delete"
          icon={Trash2}
          aria-label="Delete"
          title="Delete"
          run={() => remove(theme)}
        />
      )}
    </>
  )
}

export function ListingControls({ listing, shelf }: { listing: Listing; shelf: Shelf }) {
  const { marketplaceName } = listing
  const theme = themeFor(listing, shelf.themes)
  if (theme) return <ThemeControls theme={theme} shelf={shelf} />
  return (
    <Action
      deed={`install ${marketplaceName}`}
      icon={Download}
      run={() => install(marketplaceName)}
    >
      Install
    </Action>
  )
}
