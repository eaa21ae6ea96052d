import { type Static, Type } from 'typebox'
import { Outlined } from './described.js'
import { Success } from './envelope.js'

export const BuildRequest = Type.Object(
  {
    outputDir: Type.Optional(Type.String({ description: 'Relative to the site folder' })),
    baseUrl: Type.Optional(Type.String({ description: 'Default: the setting `siteUrl`' })),
    cleanUrls: Type.Optional(Type.Boolean({ description: '`a/index.html` in place of `a.html`' })),
  },
  { title: 'BuildRequest' },
)

export const BuildStarted = Success({
  message: Type.String(),
  options: Outlined(() => BuildRequest),
})

export const BuildSummary = Type.Object(
  {
    outputDir: Type.String({ description: 'Relative to the site' }),
    files: Type.Integer({ description: 'All that the export holds' }),
    written: Type.Integer({ description: 'Files that are new or changed' }),
    removed: Type.Integer(),
    durationMs: Type.Integer(),
    warnings: Type.Array(Type.String(), { description: 'The first 100' }),
    warningCount: Type.Integer(),
  },
  { description: 'Of the build at `lastGenerated`, if this server has run it since it started' },
)
export type BuildSummary = Static<typeof BuildSummary>

export const BuildStatus = Success({
  status: Type.Enum(['ready', 'generating', 'failed']),
  lastGenerated: Type.Union([Type.String(), Type.Null()]),
  message: Type.Optional(Type.String()),
  progress: Type.Optional(
    Type.Object({ step: Type.String(), done: Type.Integer(), total: Type.Integer() }),
  ),
  summary: Type.Optional(BuildSummary),
  settings: Type.Object({
    staticOutputDir: Type.String(),
    siteUrl: Type.String(),
    staticCleanUrls: Type.Boolean(),
  }),
})
export type BuildStatus = Static<typeof BuildStatus>
