// How long the admin takes to show things on a large site: npx tsx bench/admin.js
// Each time runs from the action until its result is on screen, with the pause after typing.
import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import sharp from 'sharp'
import { ADMIN, startServer } from '../scripts/start-server.js'
import { openBrowser } from '../test/support/browser.js'

const [POSTS, IMAGES, ROUNDS] = [10_000, 2000, 9]

const endings = []
const teardown = (end) => endings.unshift(end)

async function makeSite() {
  const dir = mkdtempSync(join(tmpdir(), 'aerie-bench-'))
  teardown(() => rmSync(dir, { recursive: true }))
  execFileSync(process.execPath, [join(import.meta.dirname, 'make-corpus.mjs'), dir, `${POSTS}`])
  const images = join(dir, 'content/uploads/images')
  mkdirSync(images, { recursive: true })
  for (let n = 0; n < IMAGES; n++) {
    const create = { width: 900, height: 600, channels: 3, background: `hsl(${n % 360},40%,50%)` }
    await sharp({ create }).toFile(join(images, `photo-${1000 + n}.jpg`))
  }
  return dir
}

/** Resolves when the text is on screen. Playwright's own waiting polls too seldom to time by. */
function shown(page, text) {
  return page.evaluate(
    (wanted) =>
      new Promise((resolve) => {
        const look = () => globalThis.document.body.innerText.includes(wanted)
        const frame = () => (look() ? resolve() : globalThis.requestAnimationFrame(frame))
        frame()
      }),
    text,
  )
}

try {
  const dir = await makeSite()
  const server = await startServer(dir)
  teardown(server.stop)
  const browser = await openBrowser({ teardown })
  const page = await browser.newPage({ baseURL: server.url, reducedMotion: 'reduce' })
  await page.request.post('/api/auth/login', { data: { ...ADMIN, cookie: true } })

  const titleOf = (round) => {
    const file = join(dir, `content/data/posts/post-${round * 1000 + 123}.md`)
    return /^title: "(.*)"/m.exec(readFileSync(file, 'utf8'))[1]
  }
  const typed = (box, text, result) => box.fill(text).then(() => shown(page, result))
  const search = () => page.getByRole('searchbox')
  const picker = (name) => page.getByRole('combobox', { name })
  const turn = (size) => async (round) => {
    await page.getByRole('button', { name: 'Next page' }).dispatchEvent('click')
    await shown(page, `${(round + 1) * size + 1}–`)
    await page.locator('[aria-busy=true]').waitFor({ state: 'detached' })
  }
  const byTitle = (box) => (round) => typed(box(), titleOf(round).slice(0, -1), titleOf(round))
  const EDITOR = '/posts/1500000000001'

  const ACTIONS = [
    ['The next page of posts', '/posts', turn(25)],
    ['A search of posts', '/posts', byTitle(search)],
    ['A related post in its picker', EDITOR, byTitle(() => picker('Related posts'))],
    ['A tag in its picker', EDITOR, (n) => typed(picker('Tags'), `g-11${n}`, `tag-11${n}`)],
    ['A search of images', '/media', (n) => typed(search(), `1${n}50`, `photo-1${n}50.jpg`)],
  ]
  console.log('| Action | Median, ms | Slowest, ms |')
  for (const [name, screen, act] of ACTIONS) {
    await page.goto(`/admin${screen}`, { waitUntil: 'networkidle' })
    const times = []
    for (let round = 0; round < ROUNDS; round++) {
      const began = performance.now()
      await act(round)
      times.push(Math.round(performance.now() - began))
    }
    times.sort((a, b) => a - b)
    console.log(`| ${name} | ${times[ROUNDS >> 1]} | ${times.at(-1)} |`)
  }
} finally {
  for (const end of endings) await end()
}
