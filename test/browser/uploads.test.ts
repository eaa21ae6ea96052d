import { join } from 'node:path'
import t from 'tap'
import { openBrowser } from '../support/browser.js'
import { makeSiteFolder, openSite, writeDeep } from '../support/site.js'

const SVG = `<svg xmlns="http://www.w3.org/2000/svg" role="img" onload="document.title = 'ran'">
<style>rect { fill: rgb(1, 2, 3) }</style><rect width="9" height="9"/>
<script>document.querySelector('rect').remove()</script></svg>`

t.test('an SVG that is opened directly keeps its style and runs no script', async (t) => {
  const dir = await makeSiteFolder(t)
  await writeDeep(join(dir, 'content/uploads/images/a.svg'), SVG)
  const { app } = await openSite(t, { dir })
  const origin = await app.listen({ host: '127.0.0.1', port: 0 })
  const page = await (await openBrowser(t)).newPage()
  await page.goto(`${origin}/content/uploads/images/a.svg`)
  const state = () => [document.title, getComputedStyle(document.querySelector('rect')).fill]
  t.strictSame(await page.evaluate(state), ['', 'rgb(1, 2, 3)'])
})
