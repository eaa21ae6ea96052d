import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import t from 'tap'
import { draw, rounds } from '../support/chance.js'
import { becomes } from '../support/eventually.js'
import { startServer } from '../support/process.js'
import { makeSiteFolder } from '../support/site.js'

const CHILDREN = 30
const page = (slug, parent) =>
  `---\nid: ${slug}\ntitle: ${slug}\nslug: ${slug}\n${parent ? `parentPage: ${parent}\n` : ''}---\nOf ${slug}.\n`
const children = Array.from({ length: CHILDREN }, (_, n) => `child-${n}`)
const dir = await makeSiteFolder(t, {
  files: {
    'posts/edited.md': `---\nid: edited\n---\n${textOf(0)}`,
    'custom/parent-0.md': page('parent-0'),
    ...Object.fromEntries(children.map((slug) => [`custom/${slug}.md`, page(slug, 'parent-0')])),
  },
})

/** Long enough to take several writes, and with an end that a torn file would lack. */
function textOf(number) {
  return `${number}: ${'word '.repeat(number % 4 === 3 ? 60_000 : 500)}${number}.`
}

const litter = () =>
  readdirSync(join(dir, 'content'), { recursive: true }).filter((path) => /(^|\/)\./.test(path))

/** Each does its deed number n, and says which numbers the site shows afterwards. */
const deeds = {
  edit: {
    do: (server, n) => server.put('/api/posts/edited', { content: textOf(n) }),
    async check(t, server) {
      const { content } = (await server.get('/api/posts/edited')).data
      const n = parseInt(content)
      t.equal(content.trim(), textOf(n), 'the text is whole')
      const revisions = (await server.get('/api/posts/edited/revisions')).data
      t.equal(revisions[0].number, n + 1, 'each edit has its revision')
      return n
    },
  },
  create: {
    do: (server, n) => server.publish(`new-${n}`, `Of ${n}.`),
    async check(t, server) {
      const { data } = await server.get('/api/posts?limit=0')
      const made = data.filter(({ frontmatter }) => frontmatter.slug.startsWith('new-'))
      const found = made.map(({ frontmatter, content }) => `${frontmatter.slug} ${content.trim()}`)
      t.strictSame(found.sort(), made.map((_, n) => `new-${n + 1} Of ${n + 1}.`).sort())
      return made.length
    },
  },
  rename: {
    do: (server, n) => server.put('/api/pages/parent-0', { metadata: { slug: `parent-${n}` } }),
    async check(t, server) {
      const pages = (await server.get('/api/pages?limit=0')).data.map((each) => each.frontmatter)
      const { slug } = pages.find(({ id }) => id === 'parent-0')
      const parents = pages.map(({ parentPage }) => parentPage).filter(Boolean)
      t.strictSame([pages.length, parents], [CHILDREN + 1, children.map(() => slug)], 'all or none')
      t.match((await server.visit('/parent-0/child-7')).text, /Of child-7/, 'the first address')
      return Number(slug.split('-')[1])
    },
  },
}

t.test('a server that is killed while it saves loses and tears nothing', async (t) => {
  const session = {}
  const done = { edit: 0, create: 0, rename: 0 }
  const seen = { journals: 0, temporaries: 0, unanswered: 0 }
  let server = await startServer(t, dir, { session })

  for (const [round, delayMs] of draw(rounds(2), 600).entries()) {
    let isKilled = false
    const renames = done.rename
    const writers = Object.entries(deeds).map(async ([name, deed]) => {
      while (!isKilled) {
        const answer = await deed.do(server, done[name] + 1).catch(() => undefined)
        if (!answer) return
        if (answer.status >= 300) throw new Error(answer.text)
        done[name]++
      }
    })
    await Promise.race([becomes(t, () => done.rename > renames, true, 'it is at work'), ...writers])
    await sleep(delayMs)
    // Chance alone would seldom hit the few milliseconds in which a rename is half done.
    const journal = join(dir, '.aerie/journal.json')
    while (round % 2 === 1 && !existsSync(journal)) await new Promise(setImmediate)
    isKilled = true
    await Promise.all([server.crash(), ...writers])
    seen.journals += Number(existsSync(journal))
    seen.temporaries += Number(litter().length > 0)

    server = await startServer(t, dir, { session })
    for (const [name, { check }] of Object.entries(deeds)) {
      const shown = await check(t, server)
      t.ok([done[name], done[name] + 1].includes(shown), `${name}: ${shown} of ${done[name]}`)
      seen.unanswered += shown - done[name]
      done[name] = shown
    }
    t.strictSame(
      [
        litter(),
        (await server.get('/api/problems')).problems.filter(({ level }) => level === 'error'),
      ],
      [[], []],
    )
  }
  t.comment(JSON.stringify({ done, seen }))
})
