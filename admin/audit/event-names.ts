import {
  Activity,
  Archive,
  FileText,
  Image,
  KeyRound,
  ListTree,
  LogIn,
  type LucideIcon,
  Palette,
  Settings,
  Trash2,
  UserRound,
  Webhook,
} from 'lucide-react'
import type { EventType } from '../../schemas/event'

const NAMES: Record<EventType, string> = {
  'document.created': 'Document created',
  'document.updated': 'Document changed',
  'document.deleted': 'Document deleted',
  'document.published': 'Document published',
  'document.unpublished': 'Document unpublished',
  'media.created': 'File uploaded',
  'media.updated': 'File changed',
  'media.deleted': 'File deleted',
  'settings.updated': 'Settings changed',
  'menu.updated': 'Menu changed',
  'trash.emptied': 'Trash emptied',
  'theme.installed': 'Theme installed',
  'theme.updated': 'Theme updated',
  'theme.switched': 'Theme switched',
  'theme.deleted': 'Theme deleted',
  'build.started': 'Export started',
  'build.finished': 'Export finished',
  'build.failed': 'Export failed',
  'auth.set_up': 'First admin set up',
  'auth.signed_in': 'Signed in',
  'auth.sign_in_failed': 'Wrong password',
  'auth.locked_out': 'Locked out',
  'auth.signed_out': 'Signed out',
  'auth.password_changed': 'Password changed',
  'user.created': 'User added',
  'user.updated': 'User changed',
  'user.deleted': 'User deleted',
  'token.created': 'Token created',
  'token.revoked': 'Token revoked',
  'webhook.created': 'Webhook created',
  'webhook.updated': 'Webhook changed',
  'webhook.deleted': 'Webhook deleted',
  'webhook.secret_rotated': 'Webhook secret rotated',
  'webhook.pinged': 'Webhook pinged',
  'webhook.resent': 'Delivery resent',
}

export interface Family {
  name: string
  label: string
  icon: LucideIcon
  types: string[]
}

function family(name: string, label: string, icon: LucideIcon): Family {
  const types = Object.keys(NAMES).filter((type) => type.startsWith(`${name}.`))
  return { name, label, icon, types }
}

export const FAMILIES = [
  family('document', 'Documents', FileText),
  family('media', 'Media', Image),
  family('settings', 'Settings', Settings),
  family('menu', 'Menu', ListTree),
  family('trash', 'Trash', Trash2),
  family('theme', 'Themes', Palette),
  family('build', 'Static exports', Archive),
  family('auth', 'Sign-ins', LogIn),
  family('user', 'Users', UserRound),
  family('token', 'API tokens', KeyRound),
  family('webhook', 'Webhooks', Webhook),
]

export const familyOf = (type: string) => FAMILIES.find(({ name }) => name === type.split('.')[0])

export const iconOf = (type: string): LucideIcon => familyOf(type)?.icon ?? Activity

/** A type that a newer Aerie has recorded goes by its own name. */
export const nameOf = (type: string): string =>
  Object.hasOwn(NAMES, type) ? NAMES[type as EventType] : type
