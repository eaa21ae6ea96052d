import type { Role } from '../../schemas/user'

export const ROLES: Record<Role, { label: string; meaning: string }> = {
  editor: {
    label: 'Editor',
    meaning: 'Writes and publishes, and manages media, the menu, themes and settings.',
  },
  admin: {
    label: 'Admin',
    meaning: 'All that an editor does, and users, tokens, webhooks, the audit log and the export.',
  },
}
