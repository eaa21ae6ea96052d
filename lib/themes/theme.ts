import type { JsonObject } from '../../schemas/json.js'

export interface Theme {
  name: string
  /** `content/themes/NAME`, which is where its files are served, wherever they are kept. */
  path: string
  /** The whole theme.json. */
  info: JsonObject
}

export interface ActiveTheme extends Theme {
  /** The text of every .html file, by its path in the theme. */
  templates: ReadonlyMap<string, string>
  /** Where the theme's folder really is, for messages: relative to the site when inside it. */
  location: string
}

export const DEFAULT_THEME = 'default'

export const MANIFEST = 'theme.json'
export const LAYOUT = 'templates/layout.html'
export const STYLESHEET = 'assets/css/style.css'

export const themeOf = (name: string, info: JsonObject): Theme => ({
  name,
  path: `content/themes/${name}`,
  info,
})

/** Leaves room for a number in the 255 bytes that a file system gives a name. */
const MAX_NAME_LENGTH = 200

/** The folder name for a new theme. Case is ignored, as some file systems ignore it. */
export function freeNameFor(title: string, takenNames: string[]): string {
  const taken = new Set(takenNames.map((name) => name.toLowerCase()))
  const words = title.toLowerCase().match(/[a-z0-9]+/g) ?? ['theme']
  const stem = words.join('_').slice(0, MAX_NAME_LENGTH).replace(/_$/, '')
  let name = stem
  for (let number = 1; taken.has(name); number++) name = `${stem}_${number}`
  return name
}

/** A field of a theme.json that has not been checked, if it is text. */
export function textIn(info: JsonObject, key: string): string | undefined {
  const value = info[key]
  return typeof value === 'string' && value.trim() !== '' ? value : undefined
}

export const titleOf = ({ name, info }: Theme): string => textIn(info, 'title') ?? name
