import {
  axeViolations,
  DESKTOP,
  listen,
  openPage,
  PHONE,
  scrollsSideways,
} from '../support/browser.js'
import { openSite, PASSWORD } from '../support/site.js'

/** A title that would show, and ask for an image that is not there, if it were taken for HTML. */
export const HTML_TITLE = '<img src=/none onerror=alert(1)> & <b>"Co"</b>'

/** A site on a loopback port. `options` are those of `openSite`. */
export async function serve(t, options?) {
  const site = await openSite(t, options)
  return Object.assign(site, { origin: await listen(site) })
}

/**
 * A browser tab at `path` below /admin, signed in as the site's `test-admin` or `test-editor`, or
 * with `as: 'visitor'` not at all. Other options are those of Playwright's context.
 */
export async function openTab(t, browser, site, path = '/', { as = 'admin', ...options } = {}) {
  const { basePath } = site.app.config
  const tab = await openPage(t, browser, site.origin, { reducedMotion: 'reduce', ...options })
  if (as !== 'visitor') {
    const email = `${as}@test.example`
    const account = { username: `test-${as}`, password: PASSWORD }
    if (basePath === '') await site.headersFor(as)
    else await site.app.users.create({ ...account, email, role: as })
    await tab.page.request.post(`${basePath}/api/auth/login`, {
      data: { ...account, cookie: true },
    })
  }
  const go = (screen) => tab.page.goto(`${basePath}/admin${screen}`)
  await go(path)
  return { ...tab, go }
}

/**
 * Asserts that the screen as it is now has no axe violation, fits a phone, and has caused no error.
 * `expected` lists the refusals that the test provoked, such as `412: /api/…`.
 */
export async function checkScreen(t, { page, problems }, name, expected = []) {
  await page.locator('[aria-busy=true]').first().waitFor({ state: 'detached' })
  const violations = await axeViolations(page)
  const size = page.viewportSize() ?? DESKTOP
  await page.setViewportSize(PHONE)
  const isTooWide = await scrollsSideways(page)
  await page.setViewportSize(size)
  t.strictSame(
    { violations, isTooWide, problems: problems.splice(0) },
    { violations: [], isTooWide: false, problems: expected },
    name,
  )
}
