import { openTab } from './support.js'

/** The editor's parts in a tab, by their roles and names. */
export function editorIn(tab) {
  const { page } = tab
  const status = page.getByRole('status', { name: 'Save status' })
  const content = page.getByRole('textbox', { name: 'Content' })
  const button = (name) => page.getByRole('button', { name, exact: true })
  return {
    ...tab,
    title: page.getByRole('textbox', { name: 'Title', exact: true }),
    content,
    button,
    /** Waits until the save status reads exactly this. */
    shows: (text) => status.getByText(text, { exact: true }).waitFor(),
    says: (text) => page.getByText(text).first().waitFor(),
    save: () => page.keyboard.press('ControlOrMeta+s'),
    async text() {
      await content.waitFor()
      const lines = await content.locator('.cm-line').allTextContents()
      return lines.join('\n')
    },
    async append(text) {
      await content.press('ControlOrMeta+End')
      await page.keyboard.insertText(text)
    },
    async command(name) {
      await button('More actions').click()
      await page.getByRole('menuitem', { name }).click()
    },
  }
}

export async function openEditor(t, browser, site, path, options?) {
  const editor = editorIn(await openTab(t, browser, site, path, options))
  await editor.title.waitFor()
  return editor
}

/** The bodies of the tab's PUT requests, from now on. */
export function putsOf({ page }) {
  const bodies = []
  page.on('request', (request) => request.method() === 'PUT' && bodies.push(request.postDataJSON()))
  return bodies
}

export function paste({ content }, { text, file }) {
  return content.evaluate(
    (element, { text, file }) => {
      const clipboardData = new DataTransfer()
      if (text) clipboardData.setData('text/plain', text)
      if (file) clipboardData.items.add(new File([new Uint8Array(file.bytes)], file.name))
      const init = { clipboardData, bubbles: true, cancelable: true }
      element.dispatchEvent(new ClipboardEvent('paste', init))
    },
    { text, file },
  )
}

export const stored = async (site, path) => (await site.get(`/api/${path}`)).json().data
