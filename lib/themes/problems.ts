import type { Problem } from '../../schemas/problem.js'
import { SETTINGS_FILE } from '../site/settings.js'
import { sitePathOf } from '../source/source.js'
import { timeSlices } from '../time-slices.js'
import type { ThemeCatalog } from './catalog.js'
import { DENIED, isDenied } from './shelves.js'
import { readTemplates } from './theme-files.js'

/** Faults of whole themes. Only those that change what visitors see are errors. */
export function findFolderProblems({ found, active }: ThemeCatalog, chosen?: string): Problem[] {
  const problems = found.faults.map(({ name, problem }): Problem => {
    return { ...problem, level: name === (chosen ?? active?.name) ? 'error' : 'warning' }
  })
  const isExplained = found.faults.some(({ name }) => name === chosen)
  if (chosen === undefined || chosen === active?.name || isExplained) return problems
  const fallback = active ? `, so "${active.name}" is used` : ''
  const message = `activeTheme is "${chosen}", which is not installed${fallback}.`
  return [...problems, { file: sitePathOf(SETTINGS_FILE.path), level: 'error', message }]
}

/** The faults in the templates of every theme: as they are for the active one, else warnings. */
export async function findTemplateProblems({ found, active }: ThemeCatalog): Promise<Problem[]> {
  const problems: Problem[] = []
  for (const [name, { folder, location, isUsable }] of found.themes) {
    try {
      const isActive = name === active?.name
      const templates = isActive ? active.templates : await readTemplates(folder)
      for (const problem of await checkTemplates(templates)) {
        const level = isActive ? problem.level : 'warning'
        problems.push({ ...problem, file: `${location}/${problem.file}`, level })
      }
    } catch (error) {
      if (!isDenied(error)) throw error
      if (isUsable) problems.push({ file: location, level: 'warning', message: DENIED })
    }
  }
  return problems
}

/** `file` is the path in the theme. HTML among the assets is served as it is, so it is left out. */
export async function checkTemplates(templates: ReadonlyMap<string, string>): Promise<Problem[]> {
  const { createTemplates } = await import('../template/index.js')
  const language = createTemplates((path) => templates.get(path))
  const problems: Problem[] = []
  const pause = timeSlices()
  for (const file of templates.keys()) {
    if (file.startsWith('assets/')) continue
    for (const { line, level, message } of language.check(file)) {
      problems.push({ file, line, level, message })
    }
    await pause()
  }
  return problems
}
