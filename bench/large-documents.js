// Documents just under the limits, in the shapes that cost the most. `short` is for comparison.
const BODY_BYTES = 5_200_000
const FRONT_MATTER_BYTES = 255_000
/** The longest that the feed shows whole. */
const FEED_BODY_BYTES = 490_000

function filled(bytes, piece) {
  const pieces = []
  while ((bytes -= Buffer.byteLength(piece(pieces.length))) >= 0) pieces.push(piece(pieces.length))
  return pieces.join('')
}

const withBody = (piece, end = '') => ({ head: '', body: filled(BODY_BYTES, piece) + end })
const withHead = (piece) => ({ head: filled(FRONT_MATTER_BYTES, piece), body: 'A heron.' })
const withList = (name, item) => withHead((n) => `${n === 0 ? `${name}:\n` : ''}  - ${item(n)}\n`)

/** Each gets the URL of an upload. */
export const SHAPES = {
  short: () => ({ head: '', body: 'A heron.' }),
  english: () => withBody(() => 'The heron stands at the edge of the marsh, and *waits*.\n\n'),
  accents: () => withBody(() => 'Le héron attend au bord du marais — dès l’*aube*.\n\n'),
  japanese: () => withBody(() => '鷺は沼のほとりに立ち、夜明けを待っている。\n\n'),
  crlf: () => withBody(() => 'A heron.\r\n'),
  'one-line': () => withBody(() => 'heron '),
  'short-lines': () => withBody(() => 'a\n'),
  headings: () => withBody((n) => `## Heron ${n}\n\nIt stands at the edge of the marsh.\n\n`),
  images: () =>
    withBody((n) => `![Heron](/content/uploads/images/heron-${n}.jpg) [up](/a${n})\n\n`),
  'one-image': () =>
    withBody(
      (n) => (n === 0 ? '![Heron](data:image/png;base64,' : 'iVBORw0K'.padEnd(32, 'A')),
      ')',
    ),
  'same-image': (url) => withBody(() => `![Heron](${url})\n\n`),
  'html-images': (url) => withBody(() => `<figure><img src="${url}" alt="Heron"></figure>\n\n`),
  'one-link': () => withBody((n) => (n === 0 ? '[Heron](/' : 'heron%20é/'), ')'),
  'one-tag': () => withBody((n) => (n === 0 ? '<img' : ` heron${n}`), '>'),
  definitions: (url) => withBody((n) => `![Heron][h${n}]\n\n[h${n}]: ${url}\n\n`),
  footnotes: () => withBody((n) => `A heron.[^${n}]\n\n[^${n}]: It waits.\n\n`),
  'to-escape': () => withBody(() => '"& < \\ \t'),
  links: () => withBody((n) => `[${n % 10}](/a) `),
  table: () => withBody((n) => (n === 0 ? 'a|b\n-|-\n' : `Heron ${n}|*waits*\n`)),
  code: () => withBody((n) => (n === 0 ? '```html\n' : '<b class="heron">&</b>\n')),
  'in-the-feed': () => ({
    head: '',
    body: filled(FEED_BODY_BYTES, (n) => `[<b>${n}</b>](/a${n})\n\n`),
  }),
  'yaml-maps': () => withHead((n) => `k${n}:\n  a:\n    - 1\n    - b: 2\n`),
  'yaml-keys': () => withHead((n) => `k${n.toString(36)}: 1\n`),
  tags: () => withList('tags', (n) => `heron ${n}`),
  aliases: () => withList('aliases', (n) => `/heron-${n}`),
  related: () => withList('relatedPosts', (n) => `heron-${n}`),
  gallery: () => withList('gallery', (n) => `/images/h${n}.jpg`),
  'long-field': () => withHead((n) => (n === 0 ? 'excerpt: |\n' : `  Heron ${n} waits.\n`)),
}
