import type { Test } from 'tap'
import { createTemplates, type RenderOptions, TemplateError } from '../../../lib/template/index.js'

export const LAYOUT = 'templates/layout.html'

export interface Setting extends Partial<RenderOptions> {
  partials?: Record<string, string>
}

export function themeOf(template: string, partials: Record<string, string> = {}) {
  const files = new Map(Object.entries({ ...partials, [LAYOUT]: template }))
  return createTemplates((path) => files.get(path))
}

export function render(template: string, data = {}, { partials, ...options }: Setting = {}) {
  return themeOf(template, partials).render(LAYOUT, data, { timezone: 'UTC', ...options })
}

/** The output, or the template error. Any other error fails the test. */
export function attempt(template: string, data = {}, setting: Setting = {}) {
  try {
    return render(template, data, setting)
  } catch (error) {
    if (error instanceof TemplateError) return error
    throw error
  }
}

/** A template, its exact output or a pattern for its error, and perhaps data and a setting. */
export type Row = [template: string, expected: string | RegExp, data?: object, setting?: Setting]

export function checkRows(t: Test, rows: Row[]) {
  for (const [template, expected, data, setting] of rows) {
    const result = attempt(template, data, setting)
    const label = template.slice(0, 120).replaceAll('\n', ' ')
    if (typeof expected === 'string') t.equal(String(result), expected, label)
    else t.match(result instanceof TemplateError ? result.message : 'rendered', expected, label)
  }
  t.end()
}
