import { Type } from 'typebox'
import { Success } from './envelope.js'
import { JsonObject } from './json.js'

export const BuildRequest = Type.Object({
  outputDir: Type.Optional(Type.String()),
  baseUrl: Type.Optional(Type.String()),
  cleanUrls: Type.Optional(Type.Boolean()),
})

export const BuildStarted = Success({ message: Type.String(), options: JsonObject })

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
