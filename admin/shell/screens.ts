import {
  Archive,
  Images,
  KeyRound,
  LayoutDashboard,
  ListTree,
  type LucideIcon,
  Network,
  Palette,
  ScrollText,
  Settings,
  Trash2,
  UserRound,
  Users,
  Webhook,
} from 'lucide-react'
import { type ComponentType, lazy } from 'react'
import Dashboard from '../dashboard/screen'

export interface Screen {
  path: string
  label: string
  icon: LucideIcon
  /** Where the navigation lists it. Only admins get the group `admin`. */
  group?: 'start' | 'content' | 'site' | 'admin'
  View: ComponentType
}

const screen = (
  group: Screen['group'],
  path: string,
  label: string,
  icon: LucideIcon,
  load: () => Promise<{ default: ComponentType }>,
): Screen => ({ group, path, label, icon, View: lazy(load) })

/** Every screen but the lists and the editor, which each collection has. */
export const SCREENS: Screen[] = [
  { group: 'start', path: '/', label: 'Dashboard', icon: LayoutDashboard, View: Dashboard },
  screen('content', '/tree', 'Page tree', Network, () => import('../tree/screen')),
  screen('content', '/media', 'Media', Images, () => import('../media/screen')),
  screen('content', '/trash', 'Trash', Trash2, () => import('../trash/screen')),
  screen('site', '/menu', 'Menu', ListTree, () => import('../menu/screen')),
  screen('site', '/themes', 'Themes', Palette, () => import('../themes/screen')),
  screen('site', '/settings', 'Settings', Settings, () => import('../settings/screen')),
  screen('admin', '/users', 'Users', Users, () => import('../users/screen')),
  screen('admin', '/tokens', 'API tokens', KeyRound, () => import('../tokens/screen')),
  screen('admin', '/webhooks', 'Webhooks', Webhook, () => import('../webhooks/screen')),
  screen('admin', '/audit', 'Audit log', ScrollText, () => import('../audit/screen')),
  screen('admin', '/export', 'Static export', Archive, () => import('../export/screen')),
  screen(undefined, '/account', 'Your account', UserRound, () => import('../account/screen')),
]

export const ListScreen = lazy(() => import('../lists/screen'))
export const EditorScreen = lazy(() => import('../editor/screen'))
