import { Type } from 'typebox'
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

export const BuildStatus = Success({
  status: Type.Enum(['ready', 'generating', 'failed']),
  lastGenerated: Type.Union([Type.String(), Type.Null()]),
  message: Type.Optional(Type.String()),
  progress: Type.Optional(
    Type.Object({ step: Type.String(), done: Type.Integer(), total: Type.Integer() }),
  ),
  settings: Type.Object({
    staticOutputDir: Type.String(),
    siteUrl: Type.String(),
    staticCleanUrls: Type.Boolean(),
  }),
})
