import { join } from 'node:path'
import t from 'tap'
import { openDeclaredSite, RECIPES } from '../collections/support.js'
import { build, treeOf } from '../export/support.js'
import { filesIn } from '../support/documents.js'
import { VISITOR, writeDeep } from '../support/site.js'
import { PRINT_VARIABLES } from '../support/theme.js'
import { descriptionOf, operationsIn, urlOf } from './support.js'

// All text that a visitor must never see starts with "hush", and so do no slugs, which we ask for.
const SECRET = /hush\w*/gi
/** Less the values of a public document's `_` keys, which start with "hushkey". */
const HIDDEN_DOCUMENT = /hush(?!key)\w*/gi
const HIDDEN = ['draft', 'scheduled', 'trashed']
const COLLECTIONS = ['posts', 'pages', 'recipes']
const idsIn = (folder) => ['live', ...HIDDEN].map((slug) => `${folder}-${slug}`)

const wordsOf = (word) => ({
  ...{ title: word, subtitle: word, excerpt: word, seoDescription: word, author: word, tips: word },
  ...{ category: word, tags: [word, 'shared'], body: `## ${word}\n\nCommon ${word}.` },
})

function documentsIn(folder, prefix = '') {
  const hidden = (slug, fields) => {
    const id = `${folder}-${slug}`
    return [prefix + slug, { id, ...wordsOf(`hush${slug}`), aliases: [`/old-${id}`], ...fields }]
  }
  const live = {
    ...{ id: `${folder}-live`, ...wordsOf('plain'), minutes: 5, relatedPosts: idsIn('posts') },
    ...{
      story: 'posts-draft',
      steps: idsIn('recipes').map((see) => ({ text: 'Stir', see, _by: 'hushkeystep' })),
    },
    ...{
      _cost: 'hushkeycost',
      _map: { a: 'hushkeymap' },
      featuredImage: { url: '/a.png', _by: 'hushkeyimage' },
    },
  }
  return filesIn(folder, {
    [`${prefix}live`]: live,
    [`${prefix}edited`]: {
      id: `${folder}-edited`,
      title: 'hushrevision',
      body: 'Common hushrevision.',
    },
    ...Object.fromEntries([
      hidden('draft', { status: 'draft' }),
      hidden('scheduled', { publishDate: '2999-01-01' }),
      hidden('trashed'),
    ]),
  })
}

const files = {
  ...Object.assign({}, ...COLLECTIONS.map((folder) => documentsIn(folder))),
  ...filesIn('custom', {
    ...{
      guide: {},
      coast: { parentPage: 'guide' },
      search: {},
      blog: {},
      tags: {},
      categories: {},
      archive: {},
    },
    cliffs: { parentPage: 'guide', status: 'draft', ...wordsOf('hushsibling') },
    ledge: { parentPage: 'cliffs', ...wordsOf('hushchild') },
    orphan: { parentPage: 'gone', ...wordsOf('hushorphan') },
    homepage: { status: 'draft', ...wordsOf('hushhome') },
  }),
  'settings.json': JSON.stringify({ siteUrl: 'https://birds.example', _key: 'hushsetting' }),
}
const declarations = {
  'recipes.yml': `${RECIPES}  _hushkeyname: { type: markdown, default: hushkeydefault }\n`,
}
const site = await openDeclaredSite(t, declarations, { files })

const SLUGS = ['live', 'edited', ...HIDDEN, 'guide', 'cliffs', 'ledge', 'orphan', 'homepage']
const PATHS = [
  ...['', '/post', '/page', '/recipes'].flatMap((base) => SLUGS.map((slug) => `${base}/${slug}`)),
  ...COLLECTIONS.flatMap((name) => HIDDEN.map((slug) => `/old-${name}-${slug}`)),
  ...[
    '/',
    '/guide/coast',
    '/guide/cliffs',
    '/guide/cliffs/ledge',
    '/tag/shared',
    '/category/plain',
  ],
  ...['/search', '/blog', '/tags', '/categories', '/archive', '/nothing'],
]

/** What each parameter is tried with. A parameter of an open route must have an entry. */
const VALUES = {
  collection: COLLECTIONS,
  slug: SLUGS,
  path: [...PATHS, '../data/posts/draft.md', '..%2Fdata%2Fposts%2Fdraft.md'],
  q: ['common', 'plain', 'stir', 'hush', 'hushkeycost', 'hushpending', 'hushrevision'],
  ...{ limit: [1, 100], page: [2], cursor: [], sort: ['title', '-tips', '_cost', 'steps._by'] },
  fields: ['_cost,_map.a,steps._by,featuredImage._by', 'content,html,tipsHtml,relatedPosts.title'],
  body: ['markdown', 'html'],
  include: ['relatedPosts', 'story,steps.see,relatedPosts'],
  preview: ['true', '0'.repeat(64)],
  filter: [],
  ...{ w: [400], format: ['webp'] },
}

async function secretsAt(url, secret = SECRET) {
  const { body, headers, statusCode } = await site.visit(url)
  const secrets = (body + JSON.stringify(headers)).match(secret) ?? []
  return [...new Set(secrets), ...(statusCode >= 500 ? [statusCode] : [])].map(
    (each) => `${url}: ${each}`,
  )
}

async function secretsIn(urls, secret = SECRET) {
  const found = []
  for (const url of urls) found.push(...(await secretsAt(url, secret)))
  return found
}

/** Every value of the parameters that it needs, alone and with each value of each other one. */
function urlsOf(operation) {
  const parameters = (operation.parameters ?? []).filter((each) => each.in !== 'header')
  const withEach = (requests, { name, in: place }) =>
    requests.flatMap((request) =>
      VALUES[name].map((value) => ({ ...request, [place]: { ...request[place], [name]: value } })),
    )
  const least = parameters.filter(({ required }) => required).reduce(withEach, [{}])
  const more = parameters
    .filter(({ required }) => !required)
    .flatMap((each) => withEach(least, each))
  return [...least, ...more].map(({ path, query }) => urlOf(operation, path, query))
}

t.test('documents are revised, edited without publishing, and deleted', async (t) => {
  for (const name of COLLECTIONS) {
    const base = `/api/collections/${name}/${name}`
    const answers = [
      await site.put(`${base}-edited`, {
        metadata: { title: 'Edited', slug: 'edited' },
        content: 'Common.',
      }),
      await site.put(`${base}-live/pending`, {
        metadata: { title: 'hushpending' },
        content: 'hushpending',
      }),
      await site.delete(`${base}-trashed`),
    ]
    t.strictSame(
      answers.map(({ statusCode }) => statusCode),
      [200, 200, 200],
      `${name} are set up`,
    )
  }
})

t.test('the secrets are there for those who may see them', async (t) => {
  const paths = ['posts', 'posts/posts-live/pending', 'posts/posts-edited/revisions', 'trash']
  const bodies = await Promise.all(paths.map(async (path) => (await site.get(`/api/${path}`)).body))
  for (const word of [...HIDDEN, 'keycost', 'pending', 'revision'])
    t.match(bodies.join(), `hush${word}`)
  const { token } = (await site.post('/api/posts/posts-draft/preview')).json().data
  t.not((await secretsAt(`/post/draft?preview=${token}`)).length, 0, 'and this test can find them')
  const others = ['/post/scheduled', '/page/draft', '/api/content/posts', '/api/content/pages/live']
  t.strictSame(
    await secretsIn(others.map((url) => `${url}?preview=${token}`)),
    [],
    'a preview shows one',
  )
})

t.test('no open operation tells', async (t) => {
  const open = operationsIn(await descriptionOf(site)).filter((each) => !each['x-roles'])
  for (const operation of open) {
    const { method, operationId } = operation
    if (method === 'GET') t.strictSame(await secretsIn(urlsOf(operation)), [], operationId)
    else t.notMatch((await site.request(method, urlOf(operation), {}, VISITOR)).body, SECRET)
  }
})

t.test('nor does a count, a filter or a cursor', async (t) => {
  const answerTo = async (path) => (await site.visit(`/api/content/${path}`)).json()
  const probes = [
    ...['[status]=draft', '[title][contains]=hush', '[tags]=hushdraft', '[category]=hushscheduled'],
    ...['[publishDate][gt]=2500-01-01', '[slug][in]=draft,scheduled,trashed,ledge,orphan'],
    ...['[steps][contains]=hush', '[featuredImage][contains]=hush', '[story.title][exists]=true'],
  ]
  for (const name of COLLECTIONS) {
    for (const probe of probes)
      t.equal((await answerTo(`${name}?filter${probe}`)).meta.total, 0, probe)
    for (const key of ['_cost', '_map.a', 'steps._by']) {
      t.equal((await answerTo(`${name}?filter[${key}][gte]=h`)).code, 'AERIE_INVALID_QUERY')
    }
  }
  t.equal((await answerTo('search?q=hush')).meta.total, 0)
  t.equal((await answerTo('terms/tags')).data.find(({ name }) => name === 'shared').count, 1)

  const lists = {
    'posts?sort=title': 2,
    'pages?sort=-title': 9,
    'recipes?sort=steps': 2,
    'search?q=common': 6,
  }
  for (const [list, total] of Object.entries(lists)) {
    const seen = []
    for (let cursor = ''; cursor !== null;) {
      const { data, meta } = await answerTo(`${list}&limit=1&cursor=${cursor}`)
      cursor = meta.nextCursor
      seen.push([meta.total, JSON.stringify(data) + Buffer.from(cursor ?? '', 'base64url')])
    }
    t.strictSame(
      seen.map(([count]) => count),
      Array(total).fill(total),
      list,
    )
    t.notMatch(seen.join(), SECRET)
  }
})

async function siteKeepsSecrets(t, theme, secret) {
  const index = `/content/themes/${theme}/assets/json/search-index.json`
  const listings = ['/rss.xml', '/sitemap.xml', '/sitemap.html', '/robots.txt', index]
  const files = [
    '/content/data/posts/draft.md',
    '/content/collections/recipes.yml',
    '/.aerie/state.db',
  ]
  t.strictSame(await secretsIn([...PATHS, ...listings, ...files, '/?page=2'], secret), [])
  for (const url of [index, '/rss.xml', '/sitemap.xml']) {
    const { body } = await site.visit(url)
    t.match(body, '/post/live', url)
    t.notMatch(body, /\/(draft|scheduled|trashed|cliffs|orphan)\b/, `${url} has no hidden address`)
  }
  for (const url of ['/tag/hushdraft', '/category/hushscheduled', '/tag/hushtrashed']) {
    t.equal((await site.visit(url)).statusCode, 404, url)
  }

  await build(site.dir, { outputDir: `out-${theme}` })
  const exported = Object.entries(await treeOf(join(site.dir, `out-${theme}`)))
  t.ok(exported.some(([path]) => path === join('post', 'live', 'index.html')))
  const telling = exported.filter(
    ([path, text]) =>
      `${path} ${text}`.match(secret) || /\b(draft|scheduled|trashed|cliffs|orphan)\b/.test(path),
  )
  t.strictSame(
    telling.map(([path]) => path),
    [],
    'the export',
  )
}

t.test('nor the site, in the bundled theme', (t) => siteKeepsSecrets(t, 'default', SECRET))

t.test('nor a theme that prints all that it is given', async (t) => {
  const templates = [
    'templates/layout.html',
    'custom/search.html',
    'custom/blog.html',
    'custom/tags.html',
  ]
  const folder = join(site.dir, 'content/themes/open')
  await writeDeep(join(folder, 'theme.json'), '{"title": "Open"}')
  for (const path of templates) await writeDeep(join(folder, path), PRINT_VARIABLES)
  await site.get('/api/themes/refresh')
  t.equal((await site.post('/api/themes/switch/open')).statusCode, 200)
  // A theme is given the whole front matter of public documents, and decides what it shows of that.
  await siteKeepsSecrets(t, 'open', HIDDEN_DOCUMENT)
})
