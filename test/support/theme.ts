import { join } from 'node:path'
import { makeSiteFolder, openSite, writeDeep } from './site.js'

/** A site whose active theme, `test`, has just these files. */
export async function openThemedSite(t, templates, { files, settings, config } = {}) {
  const settingsFile = JSON.stringify({ siteTitle: 'Birds', activeTheme: 'test', ...settings })
  const dir = await makeSiteFolder(t, { files: { 'settings.json': settingsFile, ...files } })
  const writeTemplate = (path, text) => writeDeep(join(dir, 'content/themes/test', path), text)
  const themeFiles = {
    'theme.json': '{"title": "Test"}',
    'templates/layout.html': 'layout',
    ...templates,
  }
  for (const [path, text] of Object.entries(themeFiles)) await writeTemplate(path, text)
  return Object.assign(await openSite(t, { dir, config }), { writeTemplate })
}

/** A template that prints all of its variables, for `variablesAt` to read back. */
export const PRINT_VARIABLES = '{{ this | safeStringify | safe }}'

export async function variablesAt(site, path, options?) {
  return JSON.parse((await site.visit(path, options)).body)
}
