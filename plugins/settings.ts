import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { FastifyInstance } from 'fastify'
import fp from 'fastify-plugin'
import { STATE_FILES } from '../lib/disk/state-folder.js'
import { InvalidDataError, withAnswer } from '../lib/errors.js'
import { PLUGIN } from '../lib/events/actors.js'
import {
  findWrongSettings,
  type ReadingSettings,
  readingSettings,
  SETTINGS_FILE,
} from '../lib/site/settings.js'
import { type EditListener, JsonFile } from '../lib/source/json-file.js'
import { AETHER_USERS, sitePathOf } from '../lib/source/source.js'
import { wasServed } from '../lib/state/facts.js'
import type { Actor } from '../schemas/event.js'
import type { JsonObject } from '../schemas/json.js'
import type { Problem } from '../schemas/problem.js'
import type { AccessMode } from './source.js'

/** Sees only the keys whose values change, and throws to refuse them. */
type SettingsRule = (changes: JsonObject) => void | Promise<void>

export interface Settings {
  /** Shared: copy it before handing it to code that may change it. */
  get(): JsonObject
  /** Undefined if the file is damaged and no good version is known, so that nobody can tell. */
  forReading(): ReadingSettings | undefined
  /** Why the file cannot be read, if it cannot. */
  damage(): Problem | undefined
  version(): string
  /** The audit log names `actor`, or else a plugin. Refused unless the version is in `startedFrom`. */
  update(changes: JsonObject, actor?: Actor, startedFrom?: string[]): Promise<JsonObject>
  addRule(rule: SettingsRule): void
  onChange(listener: () => void): void
  onEdit(listener: EditListener<JsonObject>): void
}

declare module 'fastify' {
  interface FastifyInstance {
    settings: Settings
  }
}

function refuseWrongValues(changes: JsonObject): void {
  const details = findWrongSettings(changes).map((problem) => ({ ...problem }))
  if (details.length > 0) throw withAnswer(new InvalidDataError(), { fields: { details } })
}

/** A command may be the first to see a site from Aether, which hides a document with no status. */
async function awaitsImport({ source, siteCluster, config }: FastifyInstance): Promise<boolean> {
  const isServed = siteCluster
    ? await wasServed(siteCluster.state)
    : existsSync(join(config.stateDir, STATE_FILES.serverLock))
  const hasUsers = async () =>
    !(await source.list(AETHER_USERS)[Symbol.asyncIterator]().next()).done
  return !isServed && source.steadily(hasUsers)
}

export default fp<AccessMode>(
  async (app, { readOnly = false }) => {
    const file = await JsonFile.open(app.source, SETTINGS_FILE, app.config, readOnly)
    const rules: SettingsRule[] = [refuseWrongValues]
    const unsetDefaults: JsonObject =
      readOnly && (await awaitsImport(app)) ? { defaultStatus: 'draft' } : {}
    let reading: ReadingSettings | undefined

    function findProblems(): Problem[] {
      if (file.problem) return [file.problem]
      const location = { file: sitePathOf(SETTINGS_FILE.path), level: 'error' } as const
      return findWrongSettings(file.value).map(({ message }) => ({ ...location, message }))
    }

    function takeIn(): void {
      reading = file.isKnown ? readingSettings({ ...unsetDefaults, ...file.value }) : undefined
      app.problems.log('settings', findProblems())
    }
    takeIn()
    file.onChange(takeIn)
    app.problems.addFinder(findProblems)

    app.decorate('settings', {
      get: () => file.value,
      version: () => file.version,
      damage: () => file.problem,
      forReading: () => reading,
      addRule: (rule) => void rules.push(rule),
      onChange: (listener) => file.onChange(listener),
      onEdit: (listener) => file.onEdit(listener),
      update: (changes, actor = PLUGIN, startedFrom) =>
        file.update(
          async (stored) => {
            const changed = Object.entries(changes).filter(([key, value]) => value !== stored[key])
            for (const rule of rules) await rule(Object.fromEntries(changed))
            return { ...stored, ...changes }
          },
          actor,
          startedFrom,
        ),
    } satisfies Settings)
  },
  { name: 'settings', dependencies: ['config', 'source', 'problems'], fastify: '5.x' },
)
