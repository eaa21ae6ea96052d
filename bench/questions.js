// What the benchmark asks: each question is a path, and a check of its answer against the corpus.
import assert from 'node:assert/strict'
import { spread, wordsOf } from './corpus.js'

export const ROTATED_POSTS = 950
const NEW_QUESTIONS = 150_000

function listQuestion(query, matching, page = 1) {
  return {
    path: `/api/content/posts${query}`,
    check(text) {
      const [{ data, meta }, posts] = [JSON.parse(text), matching()]
      const summary = ({ id, title, tags }) => ({ id, title, tags })
      assert.deepEqual(data.map(summary), posts.slice(page * 10 - 10, page * 10).map(summary))
      assert.equal(meta.total, posts.length)
    },
  }
}

export const newest = ({ published }) => [listQuestion('', () => published)]

function checkHtml(html, { body }) {
  const [, heading] = /^## (.*)/m.exec(body)
  assert.ok(html.includes(`>${heading}</h2>`), `The heading "${heading}" is missing`)
}

export const posts = ({ published }) =>
  spread(published, ROTATED_POSTS).map((post) => ({
    path: `/api/content/posts/${post.slug}`,
    check(text) {
      const { data } = JSON.parse(text)
      assert.equal(data.title, post.title)
      checkHtml(data.html, post)
    },
  }))

export const pages = ({ published }) =>
  spread(published, ROTATED_POSTS).map((post) => ({
    path: `/post/${post.slug}`,
    check(text) {
      assert.ok(text.includes(`${post.title}</h1>`), `The title "${post.title}" is missing`)
      checkHtml(text, post)
    },
  }))

/** A category's posts before some minute of 2016 to 2024. No minute comes twice. */
export const inCategoryBefore = ({ published }) =>
  Array.from({ length: NEW_QUESTIONS }, (_, n) => {
    const time = Date.UTC(2016, 0, 1) + ((n * 1_000_003) % 4_700_000) * 60_000
    const [category, minute] = [`category-${(n % 20) + 1}`, new Date(time).toJSON().slice(0, 16)]
    return listQuestion(`?filter[category]=${category}&filter[publishDate][lt]=${minute}`, () =>
      published.filter((post) => post.category === category && post.publishDate < minute),
    )
  })

/** The posts that have any of three tags. */
export function withAnyTag({ published }) {
  return Array.from({ length: NEW_QUESTIONS }, (_, n) => {
    const tags = [n, n / 200, n / 40_000].map((digit) => `tag-${(Math.floor(digit) % 200) + 1}`)
    return listQuestion(`?filter[tags][in]=${tags.join()}`, () =>
      published.filter((post) => post.tags.some((tag) => tags.includes(tag))),
    )
  })
}

/** Each of the first nine pages for each word that 1 to 3% of the posts have. */
export function searches({ published }) {
  const counts = new Map()
  const sample = spread(published, Math.min(published.length, 9500))
  for (const post of sample) {
    for (const word of new Set(wordsOf(post))) counts.set(word, (counts.get(word) ?? 0) + 1)
  }
  const isRare = (word) => Math.abs(counts.get(word) / sample.length - 0.02) <= 0.01
  const words = [...counts.keys()].filter(isRare)
  return Array.from({ length: words.length * 9 }, (_, n) => {
    const [word, page] = [words[n % words.length], Math.floor(n / words.length) + 1]
    const matches = (post) =>
      `${post.title} ${post.excerpt} ${post.body}`.toLowerCase().includes(word) &&
      wordsOf(post).some((each) => each.startsWith(word))
    return {
      path: `/api/content/search?collection=posts&q=${word}&page=${page}`,
      check(text) {
        const { data, meta } = JSON.parse(text)
        const ids = published.filter(matches).map(({ id }) => id)
        assert.equal(meta.total, ids.length)
        assert.equal(data.length, ids.slice(page * 10 - 10, page * 10).length)
        for (const { id, snippet } of data) {
          assert.ok(ids.includes(id) && snippet.toLowerCase().includes(`<mark>${word}`))
        }
      },
    }
  })
}
