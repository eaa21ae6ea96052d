// Long HTML and long lists are worked through in pieces. The answers must be as if they were not.
import t from 'tap'
import { filesIn } from '../support/documents.js'
import { openSite } from '../support/site.js'

const PARAGRAPHS = 4000
const PARAGRAPH = `[Owls 🦉](/owls) ${'hunt by night, '.repeat(4)}and *so*.\n\n`
const many = (length, item) => Array.from({ length }, (_, n) => item(n))
const tags = many(2100, (n) => `Tag ${n}`)

const site = await openSite(t, {
  config: { publicUrl: 'http://birds.example/blog' },
  files: filesIn('posts', {
    short: { title: 'Owls', body: `# Owls\n\n${PARAGRAPH}` },
    long: { title: 'Owls', body: `# Owls\n\n${PARAGRAPH.repeat(PARAGRAPHS)}` },
    lists: {
      id: 'lists',
      tags,
      relatedPosts: ['gone', 'other', 'lists', 'other'],
      gallery: many(300, (n) => `/images/${n}.png`),
    },
    echo: { excerpt: 'Hoot. '.repeat(10_000), relatedPosts: many(40, () => 'echo') },
    other: { id: 'other', tags: ['Tag 2099'] },
  }),
})
const data = async (path) => (await site.get(`/blog/api${path}`)).json().data
const paragraphsIn = (html) => html.match(/<p><a href="[^"]*\/owls">.*<\/p>/g)

t.test('a long body is shown as a short one is, by every way', async (t) => {
  const [paragraph] = paragraphsIn((await site.visit('/blog/post/short')).body)
  t.match(paragraph, 'href="/blog/owls"')
  const item = await data('/content/posts/long')
  const { token } = (await site.post(`/blog/api/posts/${item.id}/preview`, {})).json().data
  const page = (await site.visit('/blog/post/long')).body
  const ways = {
    page,
    signedIn: (await site.get('/blog/post/long')).body,
    preview: (await site.visit(`/blog/post/long?preview=${token}&scrollTo=1`)).body,
    item: item.html,
    picked: (await data('/content/posts/long?fields=html')).html,
    listed: (await data('/content/posts?filter[slug]=long&body=html'))[0].html,
    routed: (await data('/content/route?path=/post/long')).item.html,
  }
  for (const [way, html] of Object.entries(ways)) {
    const found = paragraphsIn(html)
    t.strictSame([found.length, new Set(found)], [PARAGRAPHS, new Set([paragraph])], way)
  }
  t.equal(page.match(/<h1/g).length, 1, 'its title is shown once')
})

t.test('the feed has all of that body, and 100 tags of a post', async (t) => {
  const { body } = await site.visit('/blog/rss.xml')
  t.equal(body.split('href=&quot;http://birds.example/blog/owls&quot;').length - 1, PARAGRAPHS + 1)
  t.equal(body.match(/<category /g).length, 100 + 1)
})

t.test('each item of a long list is looked up, in its order', async (t) => {
  const { body } = await site.visit('/blog/post/lists')
  t.strictSame(
    body.match(/(?<=href="\/blog\/tag\/)[^"]+/g),
    tags.map((_, n) => `tag-${n}`),
  )
  t.strictSame(
    (await data('/content/posts/lists')).gallery.map(({ src }) => src),
    many(300, (n) => `http://birds.example/blog/content/uploads/images/${n}.png`),
  )
})

t.test('a post that is named twice is related once', async (t) => {
  const { relatedPostsData } = await data('/posts/lists')
  t.strictSame(
    relatedPostsData.map(({ id }) => id),
    ['other', 'lists'],
  )
})

t.test('an item that would include megabytes is refused', async (t) => {
  const refusal = await site.visit('/blog/api/content/posts/echo?include=relatedPosts')
  t.equal(refusal.statusCode, 400)
  t.match(refusal.body, 'would add more than 2 MiB to one item')
})

t.test("a change to a post with thousands of tags shows on its last tag's page", async (t) => {
  const isListed = async () => (await site.visit('/blog/tag/tag-2099')).body.includes('/post/lists')
  t.equal(await isListed(), true)
  await site.put('/blog/api/posts/lists', { metadata: { tags: [] } })
  t.equal(await isListed(), false)
})
