import { openTab } from './support.js'

export const markdown = (...lines) => `---\n${lines.join('\n')}\n---\n\nText.\n`

/** The editor at `path`, with the ways to its fields. */
export async function openForm(t, browser, site, path, options) {
  const tab = await openTab(t, browser, site, path, options)
  const { page } = tab
  const button = (name) => page.getByRole('button', { name, exact: true })
  const combobox = (name) => page.getByRole('combobox', { name })
  return {
    ...tab,
    button,
    combobox,
    field: (label) => page.getByLabel(label, { exact: true }).and(page.locator(':not(button)')),
    async pick(name, typed, option) {
      await combobox(name).fill(typed)
      await page.getByRole('option', { name: option }).first().click()
    },
    /** Resolves when the file or the pending edit has all that is on the screen. */
    async save(status = 'Saved') {
      await page.keyboard.press('Control+s')
      await page.getByLabel('Save status').getByText(status, { exact: true }).waitFor()
    },
  }
}

/** What a screen reader says after a control's name: its hint or its error. */
export const noteOn = (control) =>
  control.evaluate((element) =>
    (element.getAttribute('aria-describedby') ?? '')
      .split(' ')
      .map((id) => document.getElementById(id)?.textContent ?? '')
      .join(''),
  )
