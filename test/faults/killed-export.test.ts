import { existsSync, readFileSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import t from 'tap'
import { build, treeOf } from '../export/support.js'
import { draw, rounds } from '../support/chance.js'
import { runAerie, startAerie } from '../support/command.js'
import { markdown } from '../support/documents.js'
import { becomes } from '../support/eventually.js'
import { startServer } from '../support/process.js'
import { makeSiteFolder, writeDeep } from '../support/site.js'

const skip = process.platform !== 'linux' && 'needs /proc and prlimit'

const LAYOUT =
  '{{metadata.title}} {{content}} {{prevPost.title}}{{#each posts}}{{content}}{{/each}}'
const FOREIGN = { CNAME: 'example.com', 'post/notes.txt': 'Mine', '.git/HEAD': 'ref: main' }
const POSTS = 12
/** How many posts each change edits, removes and adds. */
const CHANGED = 3

/** A site that someone keeps editing, and whose export shares its folder with files of theirs. */
async function makeSite(t, layout = LAYOUT) {
  const settings = JSON.stringify({ activeTheme: 'test', postsPerPage: 4 })
  const dir = await makeSiteFolder(t, { files: { 'settings.json': settings } })
  const write = (path, text) => writeDeep(join(dir, path), text)
  await write('content/themes/test/theme.json', '{}')
  await write('content/themes/test/templates/layout.html', layout)
  await write('content/data/custom/blog.md', '# Blog')

  let oldest = 0
  const fileOf = (n) => `content/data/posts/p${n}.md`
  function writePost(n) {
    const fields = { title: `Post ${n}`, publishDate: `${1000 + n}-01-01`, tags: [`t${n}`, 'all'] }
    return write(fileOf(n), markdown(fields, `Since ${oldest}. `.repeat(50)))
  }
  const writeUpload = () => write('content/uploads/documents/a.txt', `${oldest} `.repeat(100_000))
  for (let n = 0; n < POSTS; n++) await writePost(n)
  await writeUpload()

  const output = join(dir, '_site')
  return {
    ...{ dir, output, write },
    async change() {
      for (let n = 0; n < CHANGED; n++) await rm(join(dir, fileOf(oldest++)))
      for (let n = 1; n <= 2 * CHANGED; n++) await writePost(oldest + POSTS - n)
      await writeUpload()
    },
    exported: async () => (existsSync(output) ? treeOf(output) : {}),
    async addForeignFiles() {
      for (const [path, text] of Object.entries(FOREIGN)) await write(`_site/${path}`, text)
    },
    /** What a build gives that has no cache and an empty folder. */
    async buildClean() {
      const spare = join(dir, 'spare')
      await rm(spare, { recursive: true, force: true })
      await build(dir, { outputDir: join(spare, 'out') }, { stateDir: join(spare, 'state') })
      return treeOf(join(spare, 'out'))
    },
  }
}

/** Node's flags for a process that gets SIGKILL just before a certain call on the file system. */
function killBefore({ call, path }, nth) {
  const preload = `
    import fs from 'node:fs'
    import { syncBuiltinESMExports } from 'node:module'
    const real = fs.${call}
    let calls = 0
    fs.${call} = (...args) => {
      if (${path}.test(args[0]) && calls++ === ${nth}) process.kill(process.pid, 'SIGKILL')
      return real(...args)
    }
    syncBuiltinESMExports()`
  return ['--import', `data:text/javascript,${encodeURIComponent(preload)}`]
}

// Publishing takes a millisecond, which no timer would hit. `calls` is the least that a build makes.
const MOMENTS = {
  reading: { call: 'openSync', path: /data\/posts\//, calls: 2 * CHANGED },
  staging: { call: 'writeFileSync', path: /^\d+$/, calls: 4 * CHANGED },
  removing: { call: 'rmdirSync', path: /_site\/(post|tag)/, calls: 4 * CHANGED },
  'moving in': { call: 'renameSync', path: /\.aerie-staging/, calls: 4 * CHANGED },
}

/** Whether the kill came before the build's end. */
async function killBuild(site, moment, chance) {
  const point = MOMENTS[moment]
  const flags = point && killBefore(point, chance % point.calls)
  const { child, ended } = startAerie(['build', '--dir', site.dir], { flags })
  if (!point) {
    const hasBegun = () => existsSync(join(site.output, '.aerie-staging'))
    while (child.exitCode === null && !hasBegun()) await sleep(1)
    await sleep(chance % 150)
    child.kill('SIGKILL')
  }
  return (await ended).code === null
}

function tornFiles(found, ...versions) {
  const isWhole = ([path, text]) =>
    text === null || path.startsWith('.aerie-') || versions.some((tree) => tree[path] === text)
  return Object.entries(found).flatMap((file) => (isWhole(file) ? [] : file[0]))
}

async function checkKill(t, site, moment, chance) {
  const [before, clean] = [await site.exported(), await site.buildClean()]
  const wasKilled = await killBuild(site, moment, chance)
  if (moment in MOMENTS) t.ok(wasKilled, `killed while ${moment}`)
  else t.comment(wasKilled ? 'killed by the clock' : 'the build was quicker than the clock')

  const found = await site.exported()
  t.strictSame(tornFiles(found, before, clean), [], 'each file is the old or the new one')
  const lost = Object.keys(before).filter((path) => !(path in found))
  t.strictSame(
    lost.filter((path) => path in clean || path in FOREIGN),
    [],
    'nothing that should stay is missing',
  )

  // The next build may well be of another site than the one that was cut short.
  const changesAgain = chance % 3 === 0
  if (changesAgain) await site.change()
  await build(site.dir)
  const wanted = { ...(changesAgain ? await site.buildClean() : clean), ...FOREIGN }
  t.strictSame(await site.exported(), wanted, 'the next build equals a clean one')
}

/** When a site's first build is killed, and then each of its rebuilds. Rounds take these in turn. */
const HISTORIES = [
  ['moving in', 'removing', 'staging'],
  ['staging', 'moving in', 'any time', 'reading'],
  ['reading', 'any time', 'removing', 'moving in'],
  ['any time', 'staging', 'reading', 'moving in'],
]

t.test('a killed build tears no file, and the next one needs no help', async (t) => {
  const chances = draw(rounds(1) * 4, 1_000_000)
  for (let round = 0; round < rounds(1); round++) {
    const site = await makeSite(t)
    await site.addForeignFiles()
    for (const moment of HISTORIES[round % HISTORIES.length]) {
      await checkKill(t, site, moment, chances.pop())
      await site.change()
    }
  }
})

/** An orphan that nobody collects stays listed, as a zombie. */
function isRunning(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'))
  } catch {
    return false
  }
}

t.test('the build of a killed server ends with it', { skip }, async (t) => {
  const site = await makeSite(t)
  const session = {}
  for (const [round, chance] of draw(rounds(1), 400).entries()) {
    await build(site.dir)
    const before = await site.exported()
    // Every page now takes long, so a build that went on would be seen to.
    const busy = `{{#set a = [${Array(900).fill(1)}]}}{{#each a}}{{#each a}}{{#set b = [a]}}{{/each}}{{/each}}`
    await site.write('content/themes/test/templates/layout.html', busy)

    const server = await startServer(t, site.dir, { session })
    const { pid } = server.child
    t.equal((await server.post('/api/static/generate', {})).status, 200)
    const children = () => readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').trim()
    while (children() === '') await sleep(5)
    const builder = children()
    // In every second round the build may not even have got its job.
    while (round % 2 === 0 && !existsSync(join(site.output, '.aerie-staging'))) await sleep(5)
    await sleep(chance)
    t.ok(isRunning(builder), 'the build is under way')
    await server.crash()
    await becomes(t, () => isRunning(builder), false, 'it has ended')
    t.strictSame(tornFiles(await site.exported(), before), [], 'and published nothing')

    await site.write('content/themes/test/templates/layout.html', LAYOUT)
    await site.change()
    await build(site.dir)
    t.strictSame(await site.exported(), await site.buildClean())
  }
})

t.test('a disk that takes no more gets one sentence, and the export stays', { skip }, async (t) => {
  const site = await makeSite(t)
  await build(site.dir)
  const before = await site.exported()
  const buildUpTo = (bytes) =>
    runAerie(['build', '--dir', site.dir], { prefix: ['prlimit', `--fsize=${bytes}`] })
  const refusal = (folder, cause) => ({
    code: 1,
    stderr: new RegExp(
      `^Nothing was exported: \\S+/${folder} cannot be written \\(${cause}\\)\\.\n$`,
    ),
  })

  await site.change()
  t.match(await buildUpTo(1000), refusal('.aerie', '[^)]+'), 'for the cache')
  await site.write('content/themes/test/templates/post.html', 'a'.repeat(2_100_000))
  t.match(await buildUpTo(2_000_000), refusal('_site', 'file too large'), 'for a page')
  t.strictSame(await site.exported(), before)

  await t.rejects(
    build(site.dir, { outputDir: '/proc/aerie/out' }),
    /^Nothing was exported: \/proc\/aerie\/out cannot be written \(no such file or directory\)\.$/,
  )
})
