// Runs compiled test files in turn. They come in a variable, since tap names folders after arguments.
// To each, `tap` is a test of its own, so its hooks and teardowns end with it.
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import root from 'tap'

const { built, files } = JSON.parse(process.env.TESTS_TO_RUN)
const load = (path) => import(pathToFileURL(resolve(built, path)).href)
const { setTest } = await load('node_modules/tap/index.js')
const { TZ } = process.env

root.setTimeout(0)
for (const file of files) {
  await root.test(file, async (t) => {
    setTest(t)
    await load(file.replace(/\.ts$/, '.js'))
  })
  if (TZ === undefined) delete process.env.TZ
  else process.env.TZ = TZ
}
