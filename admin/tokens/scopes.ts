import type { Scope } from '../../schemas/token'

interface Explained {
  label: string
  meaning: string
  /** A request that the scope allows: its route, and what curl needs besides. */
  example: [route: string, flags?: string]
}

const DRAFT = JSON.stringify({ metadata: { title: 'A test', slug: 'a-test', status: 'draft' } })

export const SCOPES: Record<Scope, Explained> = {
  'content:public': {
    label: 'Read published content',
    meaning: 'What visitors can see, through the content API.',
    example: ['/content/posts'],
  },
  'content:read': {
    label: 'Read all content',
    meaning: 'Drafts and scheduled documents too.',
    example: ['/posts'],
  },
  'content:write': {
    label: 'Change content',
    meaning: 'Create, publish and delete documents, but not list them.',
    example: ['/posts', `-H 'Content-Type: application/json' -d '${DRAFT}'`],
  },
  'media:read': {
    label: 'List media',
    meaning: 'The uploads and their details.',
    example: ['/media'],
  },
  'media:write': {
    label: 'Change media',
    meaning: 'Upload, change and delete files.',
    example: ['/media/upload', '-F file=@photo.jpg'],
  },
  'themes:write': {
    label: 'Manage themes',
    meaning: 'A theme runs script for all who visit, so guard this like a password.',
    example: ['/themes'],
  },
  'settings:write': {
    label: 'Manage settings',
    meaning: 'Read and change the settings and the menu.',
    example: ['/settings'],
  },
  'static:build': {
    label: 'Export the site',
    meaning: 'Start a static export, and follow it.',
    example: ['/static/status'],
  },
}

export const ALL_SCOPES = Object.keys(SCOPES) as Scope[]

export const PRESETS = {
  frontend: {
    label: 'Frontend',
    meaning: 'Reads published content, and changes nothing.',
    scopes: ['content:public'],
  },
  ci: {
    label: 'CI job',
    meaning: 'Uploads and changes media, and exports the site.',
    scopes: ['media:write', 'static:build'],
  },
  custom: { label: 'Custom', meaning: 'Choose each thing that it may do.' },
} satisfies Record<string, { label: string; meaning: string; scopes?: Scope[] }>
