import { type Static, type TProperties, Type } from 'typebox'
import { TEMPLATE_LIMITS } from './template-limits.js'

const count = (fallback: number, minimum = 1) => Type.Integer({ minimum, default: fallback })
const amount = (fallback: number) => Type.Number({ exclusiveMinimum: 0, default: fallback })
const text = Type.String({ minLength: 1 })
const group = <Properties extends TProperties>(properties: Properties) =>
  Type.Object(properties, { additionalProperties: false, default: {} })

/** What only the operator may change. docs/configuration.md explains each key. */
export const ConfigValues = group({
  port: Type.Integer({ minimum: 0, maximum: 65535, default: 8080 }),
  host: Type.String({ minLength: 1, default: '127.0.0.1' }),
  publicUrl: Type.Optional(text),
  adminOrigin: Type.Optional(text),
  trustedProxies: Type.Array(text, { default: [] }),
  stateDir: Type.String({ minLength: 1, default: '.aerie' }),
  databaseUrl: Type.Optional(text),
  s3: group({
    url: Type.Optional(text),
    region: Type.Optional(text),
    endpoint: Type.Optional(text),
    accessKeyId: Type.Optional(text),
    secretAccessKey: Type.Optional(text),
    sessionToken: Type.Optional(text),
  }),
  logLevel: Type.Enum(['debug', 'info', 'warn', 'error', 'silent'], { default: 'info' }),
  contentApi: Type.Enum(['open', 'token'], { default: 'open' }),
  corsOrigins: Type.Array(text, { default: ['*'] }),
  admin: group({ username: Type.Optional(text), password: Type.Optional(text) }),
  maxUploadMb: amount(100),
  images: group({
    widths: Type.Array(Type.Integer({ minimum: 1, maximum: 16_383 }), {
      minItems: 1,
      default: [400, 800, 1200, 1600, 2400],
    }),
    concurrency: count(2),
  }),
  themeMarketplaceCdn: Type.Optional(Type.String({ pattern: '^https?://.' })),
  sessionHours: amount(24),
  history: group({ revisions: count(50, 2), trashDays: amount(30) }),
  previewHours: amount(24),
  auditDays: amount(365),
  webhooks: group({
    allowedAddresses: Type.Array(text, { default: [] }),
    retrySeconds: Type.Array(Type.Number({ exclusiveMinimum: 0, maximum: 30 * 86_400 }), {
      default: [5, 30, 120, 600, 1800, 7200, 21_600, 43_200, 86_400],
    }),
    timeoutSeconds: Type.Number({ exclusiveMinimum: 0, maximum: 300, default: 15 }),
    batchSeconds: Type.Number({ minimum: 0, maximum: 3600, default: 1 }),
    batchKb: amount(96),
    keptDeliveries: count(200),
  }),
  argon2: group({
    memoryKb: count(64 * 1024, 64),
    passes: count(3),
    lanes: Type.Integer({ minimum: 1, maximum: 8, default: 2 }),
  }),
  lockout: group({ attempts: count(5), minutes: amount(15), addressFailures: count(100) }),
  passwordChecks: group({ concurrency: count(2), queue: count(64, 0) }),
  markdown: group({
    trustHtml: Type.Boolean({ default: false }),
    plugins: Type.Array(Type.Unknown(), { default: [] }),
  }),
  cache: group({ responsesMb: amount(32), markdownMb: amount(16) }),
  limits: group({
    bodyMb: amount(5),
    frontMatterKb: amount(256),
    frontMatterDepth: count(32),
    frontMatterAliases: count(100, 0),
    markdownNesting: count(100),
    imageMegapixels: amount(100),
    themeUnpackedMb: amount(100),
    themeFiles: count(5000),
    queryItems: count(100),
    queryFilters: count(20),
    searchCharacters: count(256),
    template: group({
      includeDepth: Type.Integer({
        minimum: 1,
        maximum: 100,
        default: TEMPLATE_LIMITS.includeDepth,
      }),
      passes: count(TEMPLATE_LIMITS.passes),
      characters: Type.Integer({
        minimum: 1,
        maximum: 2 ** 28,
        default: TEMPLATE_LIMITS.characters,
      }),
      steps: count(TEMPLATE_LIMITS.steps),
    }),
  }),
  plugins: Type.Array(Type.Function([], Type.Unknown()), { default: [] }),
})

export type ConfigValues = Static<typeof ConfigValues>
