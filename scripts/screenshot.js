// Makes the README's picture: the editor on a copy of the starter site.
import { cp, mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import sharp from 'sharp'
import { openBrowser } from '../test/support/browser.js'
import { ADMIN, startServer } from './start-server.js'

const endings = []
const teardown = (end) => endings.unshift(end)

try {
  const dir = await mkdtemp(join(tmpdir(), 'aerie-screenshot-'))
  teardown(() => rm(dir, { recursive: true }))
  await cp('content', join(dir, 'content'), { recursive: true })
  const server = await startServer(dir)
  teardown(server.stop)

  const browser = await openBrowser({ teardown })
  const viewport = { width: 1440, height: 820 }
  const page = await browser.newPage({ baseURL: server.url, viewport, reducedMotion: 'reduce' })
  await page.request.post('/api/auth/login', { data: { ...ADMIN, cookie: true } })
  await page.goto('/admin/posts')
  await page.getByRole('link', { name: 'Welcome to Aerie' }).click()
  await page.getByRole('button', { name: 'Preview' }).click()
  await page.frameLocator('iframe').first().getByRole('heading', { level: 1 }).waitFor()
  await page.mouse.move(0, viewport.height)
  await page.waitForLoadState('networkidle')
  await sharp(await page.screenshot())
    .png({ palette: true })
    .toFile('docs/admin.png')
} finally {
  for (const end of endings) await end()
}
