import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { content, markdown } from '../support/documents.js'
import { FIXTURES, openSite } from '../support/site.js'

const RIDGE = { id: 'f35091a1d80b582f', url: '/images/ridge-at-dawn-f35091a1d80b582f.jpg' }
const DUSK = { id: '4a7bddd6f3e703b0', url: '/images/dusk-valley-4a7bddd6f3e703b0.webp' }

const files = {
  'posts/by-id.md': markdown({ title: 'By id', status: 'published', featuredImage: RIDGE.id }),
  'posts/by-url.md': markdown({ title: 'By URL', status: 'draft', featuredImage: RIDGE.url }),
  'posts/linked.md': markdown(
    { title: 'Linked', status: 'draft' },
    `[Big](/content/uploads${RIDGE.url})`,
  ),
}
const open = (t, config?) => openSite(t, { copy: 'aether-site', files, config })
const original = (path) => readFile(join(FIXTURES, 'aether-site/content/data', path), 'utf8')
const withoutStamp = (text) => text.replace(/^updatedAt: .*\n/m, '')

t.test('references count drafts, galleries and links, and never code', async (t) => {
  const site = await open(t)
  const usesOf = async ({ id }) => {
    const { references } = (await site.get(`/api/media/${id}/references`)).json()
    return references.map(({ title, type, referenceType }) => `${type} ${title}: ${referenceType}`)
  }
  t.strictSame(await usesOf(RIDGE), [
    'post A gallery of hills: embedded',
    'post First light on the ridge: featuredImage',
    'post By id: featuredImage',
    'post By URL: featuredImage',
    'post Linked: embedded',
    'page About: featuredImage',
  ])
  t.notMatch((await usesOf(DUSK)).join(), 'Adding pictures')
})

t.test('propagating changes the uses, and no other byte', async (t) => {
  const site = await open(t)
  const body = { oldAlt: '', newAlt: 'Dusk', newCaption: 'Late' }
  const response = await site.post(`/api/media/${DUSK.id}/propagate-metadata`, body)
  t.has(response.json(), { altUpdates: true, captionUpdates: true })

  const wanted = (await original('posts/owls-after-sunset.md'))
    .replace('  alt: The valley at dusk\n', '  alt: Dusk\n  caption: "Late"\n')
    .replace('alt="The valley at dusk"', 'alt="Dusk"')
    .replace('Twenty minutes after sunset', 'Late')
  t.equal(withoutStamp(await site.read('posts/owls-after-sunset.md')), withoutStamp(wanted))
  t.has((await content(site, 'posts/odd-gallery')).gallery, [
    { alt: 'A ridge under an orange sky' },
    { alt: 'Dusk' },
  ])
  const sample = 'posts/adding-pictures-to-a-note.md'
  t.equal(await site.read(sample), await original(sample))

  const again = await site.post(`/api/media/${DUSK.id}/propagate-metadata`, body)
  t.equal(again.json().updatedCount, 0)
})

t.test('cleaning is one change of all the documents, and fires no update action', async (t) => {
  const site = await open(t)
  const heard = []
  site.app.hooks.addAction('post_updated', () => heard.push('action'))
  site.app.documents.onChange(() => heard.push('change'))

  const response = await site.delete(`/api/media/${RIDGE.id}?clean=true`)
  t.has(response.json(), { referencesFound: 6, referencesRemoved: 5 })
  t.strictSame(heard, ['change'])
  t.strictSame(
    (await content(site, 'posts/odd-gallery')).gallery.map(({ id }) => id),
    [DUSK.id],
  )
  t.equal(await site.read('posts/linked.md'), files['posts/linked.md'])
  t.notMatch(await site.read('posts/first-light-on-the-ridge.md'), RIDGE.id)
  t.match((await site.get('/api/problems')).json().problems, [
    { file: 'content/data/posts/first-light-on-the-ridge.md', message: 'missing-image' },
    { file: 'content/data/posts/linked.md', line: 6, message: 'Missing media' },
  ])
})

t.test('a deleted file is reported where a field still names it', async (t) => {
  const site = await open(t)
  t.strictSame((await site.get('/api/problems')).json().problems, [])
  await site.delete(`/api/media/${RIDGE.id}`)
  const { problems } = (await site.get('/api/problems')).json()
  t.match(
    problems.find(({ file }) => file.endsWith('about.md')),
    { line: 12, message: RIDGE.url },
  )
})

t.test('pages and items offer resized copies that can be fetched', async (t) => {
  const site = await open(t, { publicUrl: 'https://example.com/blog' })
  const fetchAll = async (srcset) => {
    const urls = srcset
      .split(', ')
      .map((candidate) => new URL(candidate.split(' ')[0], 'https://example.com'))
    const answers = await Promise.all(urls.map(({ pathname }) => site.visit(pathname)))
    return answers.map(({ headers }) => headers['content-type'])
  }
  const item = async (slug) => (await site.visit(`/blog/api/content/posts/${slug}`)).json().data
  const { featuredImage, html } = await item('first-light-on-the-ridge')
  const page = (await site.visit('/blog/post/first-light-on-the-ridge')).body

  t.match(
    featuredImage.srcset,
    /^https:\/\/example.com\/blog\/content\/uploads\/\S+ 400w, .* 1280w$/,
  )
  for (const markup of [html, page]) {
    const [, srcset] = /width="1280" height="720" loading="lazy" srcset="([^"]+)"/.exec(markup)
    t.strictSame(await fetchAll(srcset), Array(4).fill('image/webp'))
  }
  t.has((await item('by-id')).featuredImage, {
    url: RIDGE.url,
    width: 1280,
    srcset: featuredImage.srcset,
  })
})

t.test('a token needs a content scope for whatever touches documents', async (t) => {
  const site = await open(t)
  const { data } = (
    await site.post('/api/tokens', { name: 'CI', scopes: ['media:read', 'media:write'] })
  ).json()
  const as = { headers: { authorization: `Bearer ${data.token}` } }
  const path = `/api/media/${RIDGE.id}`
  const answers = [
    await site.get(`${path}?checkReferences=true`, as),
    await site.get(`${path}/references`, as),
    await site.post(`${path}/propagate-metadata`, { newAlt: 'x' }, as),
    await site.delete(`${path}?clean=true`, as),
    await site.get(path, as),
  ]
  t.strictSame(
    answers.map(({ statusCode }) => statusCode),
    [403, 403, 403, 403, 200],
  )
})
