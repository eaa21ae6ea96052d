import { createContext, runInContext } from 'node:vm'
import { build } from 'esbuild'
import t from 'tap'
import { PACKAGE_ROOT } from '../../lib/package.js'
import { openClientSite } from './support.js'

t.test('the client bundles from its own files, and runs on web globals alone', async (t) => {
  const { metafile, outputFiles } = await build({
    entryPoints: ['aerie-cms/client'],
    absWorkingDir: PACKAGE_ROOT,
    ...{ bundle: true, platform: 'browser', globalName: 'aerie', write: false, metafile: true },
  })
  t.strictSame(
    Object.keys(metafile.inputs).filter((path) => !path.startsWith('dist/client/')),
    [],
  )

  const { url } = await openClientSite(t)
  const page = createContext({ fetch, Headers, URLSearchParams })
  runInContext(outputFiles[0].text, page)
  const filter = { publishDate: { lt: new Date('2024-02-02') } }
  const { items } = await page.aerie.createClient({ url }).list('posts', { filter })
  t.same(
    items.map(({ slug }) => slug),
    ['hawks'],
  )
})
