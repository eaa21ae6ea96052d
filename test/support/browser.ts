import axe from 'axe-core'
import { chromium } from 'playwright-core'
import { findChromiums, NO_CHROMIUM } from './chromium.js'

// A page lives for seconds, too short for optimised code to repay its compiling.
const FLAGS = ['--disable-gpu', '--disable-quic', '--js-flags=--no-opt --no-maglev']

export const PHONE = { width: 375, height: 740 }
export const DESKTOP = { width: 1280, height: 800 }

async function launch() {
  let cause
  for (const executablePath of await findChromiums()) {
    try {
      return await chromium.launch({ executablePath, args: FLAGS })
    } catch (error) {
      cause = error
    }
  }
  throw new Error(NO_CHROMIUM, { cause })
}

/** A real browser, closed after the test. It is slow to start, so a file shares one. */
export async function openBrowser(t) {
  const browser = await launch()
  t.teardown(() => browser.close())
  return browser
}

/** Puts a site from `openSite` on a free loopback port, and gives its origin. */
export function listen(site) {
  return site.app.listen({ port: 0, host: '127.0.0.1' })
}

/**
 * A page with no history, closed after the test. `options` are those of Playwright's context.
 * `problems` gathers console errors, failed requests, and requests for any other origin, which
 * are stopped before they leave. `requests` has the path of every other request.
 */
export async function openPage(t, browser, origin, options = {}) {
  const context = await browser.newContext({ baseURL: origin, viewport: DESKTOP, ...options })
  t.teardown(() => context.close())
  const problems = []
  const requests = []
  const isOutside = (url) => new URL(url).origin !== origin
  await context.route(isOutside, (route) => {
    problems.push(`outside request: ${route.request().url()}`)
    return route.abort()
  })

  const page = await context.newPage()
  page.on('pageerror', (error) => problems.push(`uncaught: ${error.message}`))
  page.on('console', (message) => {
    // The browser logs failed requests too, without their address. They are gathered below.
    if (message.type() !== 'error' || message.text().startsWith('Failed to load resource')) return
    problems.push(`console: ${message.text()}`)
  })
  page.on('request', (request) => {
    if (!isOutside(request.url())) requests.push(new URL(request.url()).pathname)
  })
  page.on('response', (response) => {
    if (response.status() < 400) return
    problems.push(`${response.status()}: ${new URL(response.url()).pathname}`)
  })
  page.on('requestfailed', (request) => {
    const cause = request.failure()?.errorText
    // Leaving a page aborts whatever it was still loading.
    if (cause === 'net::ERR_ABORTED' || isOutside(request.url())) return
    problems.push(`${cause}: ${new URL(request.url()).pathname}`)
  })
  return { page, problems, requests }
}

/** What axe-core finds on the page as it is now, a line for each element. `only` names rules. */
export async function axeViolations(page, only?) {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source)
  const options = { resultTypes: ['violations'], ...(only && { runOnly: only }) }
  const { violations } = await page.evaluate(`axe.run(${JSON.stringify(options)})`)
  return violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`))
}

/** Whether the page is wider than its window. */
export function scrollsSideways(page) {
  return page.evaluate('document.documentElement.scrollWidth > innerWidth')
}
