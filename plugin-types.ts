import type { FastifyInstance, FastifyRequest } from 'fastify'
import type { Caller } from './lib/accounts/permissions.js'
import type { ContentManager, ThemeManager } from './lib/aether-names.js'
import type { Config } from './lib/config/index.js'
import type { Entry } from './schemas/document.js'
import type { SiteEvent } from './schemas/event.js'
import type { Json, JsonObject } from './schemas/json.js'

// What a site's plugins may rely on. Nothing here adds to Fastify's own types, which would clash
// with a host application that declares a `config` or `users` of its own.

export type { SiteEvent }

export type AerieRequest = FastifyRequest & {
  /** Set on every route that is not open. */
  aerieCaller: Caller | null
  readonly queryParams: URLSearchParams
}

type Kind = 'post' | 'page'
type Each<Name extends string, Args> = Record<Name, Args>
type Bulk = { contentType: string; action: 'publish' | 'draft' | 'delete' }
type Draft = { metadata: JsonObject; content?: string }

/** Each filter's arguments. It returns the first. */
export type AerieFilters = Each<`api_${Kind}s`, [entries: Entry[], request: AerieRequest]> &
  Each<`api_${Kind}`, [document: JsonObject, request: AerieRequest]> &
  Each<`api_create_${Kind}`, [draft: Draft]> &
  Each<`api_update_${Kind}`, [draft: Draft, id: string]> & {
    api_entries: [entries: Entry[], request: AerieRequest, collection: string]
    api_entry: [document: JsonObject, request: AerieRequest, collection: string]
    api_create_entry: [draft: Draft, collection: string]
    api_update_entry: [draft: Draft, id: string, collection: string]
    api_settings: [settings: JsonObject]
    api_update_settings: [changes: JsonObject]
    media_upload: [file: { tempPath: string; originalFilename: string; type: 'image' | 'document' }]
    template_data: [variables: Record<string, unknown>, template: string]
  }

/** Each action's arguments. */
export type AerieActions = Each<`${Kind}_${'created' | 'updated'}`, [document: JsonObject]> &
  Each<`pre_${Kind}_delete` | `${Kind}_deleted`, [id: string]> &
  Each<'entry_created' | 'entry_updated', [document: JsonObject, collection: string]> &
  Each<'pre_entry_delete' | 'entry_deleted', [id: string, collection: string]> &
  Each<`bulk_${Bulk['action']}_item`, [item: { contentType: string; id: Json; result: Json }]> & {
    pre_bulk_operation: [operation: Bulk & { ids: Json[] }]
    post_bulk_operation: [operation: Bulk & { results: JsonObject[] }]
    settings_updated: [settings: JsonObject]
    aerie_event: [event: SiteEvent]
  }

/** The callback of a hook that a plugin has made up says for itself what it takes. */
type OwnCallback = (...args: never[]) => unknown

type Filter<Name> = Name extends keyof AerieFilters
  ? (...args: AerieFilters[Name]) => AerieFilters[Name][0] | Promise<AerieFilters[Name][0]>
  : OwnCallback

type Action<Name> = Name extends keyof AerieActions
  ? (...args: AerieActions[Name]) => unknown
  : OwnCallback

export interface AerieHooks {
  addFilter<Name extends string>(name: Name, filter: Filter<Name>, priority?: number): AerieHooks
  addAction<Name extends string>(name: Name, action: Action<Name>, priority?: number): AerieHooks
  removeFilter(name: string, filter: OwnCallback): AerieHooks
  removeAction(name: string, action: OwnCallback): AerieHooks
  applyFilters<Value>(name: string, value: Value, ...args: unknown[]): Promise<Value>
  doAction(name: string, ...args: unknown[]): Promise<void>
}

export type AerieInstance = FastifyInstance & {
  config: Config
  hooks: AerieHooks
  /** `identify` tells an open route who is calling. */
  access: { identify(request: FastifyRequest): Promise<Caller | null> }
  contentManager: ContentManager
  themeManager: ThemeManager
}

/** One of the `plugins` in the configuration. */
export type AeriePlugin = (app: AerieInstance) => Promise<unknown>
