import t from 'tap'
import { createMarkdownRenderer } from '../../lib/markdown/index.js'
import { BodyUses } from '../../lib/references/body.js'
import { mediaStemsIn } from '../../lib/references/mentions.js'
import { withResponsiveImages } from '../../lib/references/responsive-images.js'

const target = { id: 'abc', url: '/images/my_owl (1).png', hosts: ['example.com'] }
const U = '/content/uploads/images/my_owl%20(1).png'
const RESIZED = `${U.replace('/images', '/resized/800/images')}.webp`
const GONE = '![Image Not Found](missing-image)'
const GONE_TAG = '<img src="missing-image" alt="Image Not Found">'
const wording = { alt: 'A [b]\\ "c"\n& <d>|', caption: 'x & <y> "z"' }
const ALT = 'A \\[b\\]\\\\ "c" & <d>|'
const ATTRIBUTE = 'alt="A [b]\\ &quot;c&quot; &amp; &lt;d&gt;|"'
const CAPTION = 'x &amp; &lt;y&gt; "z"'

/** Each row is a body, what cleaning makes of it, and what rewording does. */
const uses = [
  [
    `😀 ![old](${U}) and ![a [b] \`]\`](${U} "Title")`,
    `😀 ${GONE} and ${GONE}`,
    `😀 ![${ALT}](${U}) and ![${ALT}](${U} "Title")`,
  ],
  [
    `![](</content/uploads/images/my\\_owl (1).png>)`,
    GONE,
    `![${ALT}](</content/uploads/images/my\\_owl (1).png>)`,
  ],
  [
    `[![old](https://example.com/blog${U}?w=4)](/x)`,
    `[${GONE}](/x)`,
    `[![${ALT}](https://example.com/blog${U}?w=4)](/x)`,
  ],
  [
    `| a |\n|---|\n| ![old](${U}) |`,
    `| a |\n|---|\n| ${GONE} |`,
    `| a |\n|---|\n| ![${ALT.replace('|', '\\|')}](${U}) |`,
  ],
  [
    `![old][Owl]\r\n\r\n[owl]: ${U} "T"\r\n[other]: /x`,
    `${GONE}\r\n\r\n[other]: /x`,
    `![${ALT}][Owl]\r\n\r\n[owl]: ${U} "T"\r\n[other]: /x`,
  ],
  [
    `![owl] ![owl][] [link][owl]\n\n[owl]: ${U}`,
    `${GONE} ${GONE} [link][owl]\n\n[owl]: ${U}`,
    `![${ALT}][owl] ![${ALT}][owl] [link][owl]\n\n[owl]: ${U}`,
  ],
  [
    `a <IMG ALT='old > x' class=b SRC='${U}'/> b`,
    `a ${GONE_TAG} b`,
    `a <IMG ${ATTRIBUTE} class=b SRC='${U}'/> b`,
  ],
  [
    `> <img\n> data-alt="x" src="${U}">`,
    `> ${GONE_TAG}`,
    `> <img\n> data-alt="x" src="${U}" ${ATTRIBUTE}>`,
  ],
  [
    `<figure>\n<figcaption>Old *one*</figcaption>\n\n<img alt src="${U}">\n\n</figure>\n\n<figure><img src="/b.png"><figcaption>Kept</figcaption></figure>`,
    `<figure>\n<figcaption>Old *one*</figcaption>\n\n${GONE_TAG}\n\n</figure>\n\n<figure><img src="/b.png"><figcaption>Kept</figcaption></figure>`,
    `<figure>\n<figcaption>${CAPTION}</figcaption>\n\n<img ${ATTRIBUTE} src="${U}">\n\n</figure>\n\n<figure><img src="/b.png"><figcaption>Kept</figcaption></figure>`,
  ],
  [`![old](${RESIZED})`, GONE, `![${ALT}](${RESIZED})`],
  [`![theirs](https://other.example${U})`],
  [
    `| a |\n|---|\n| <img src="${U}"> |`,
    `| a |\n|---|\n| ${GONE_TAG} |`,
    `| a |\n|---|\n| <img src="${U}" ${ATTRIBUTE.replace('|', '&#124;')}> |`,
  ],
  [
    `<figure><img src="${U}"><img src="/b.png"><figcaption>Both</figcaption></figure>`,
    `<figure>${GONE_TAG}<img src="/b.png"><figcaption>Both</figcaption></figure>`,
    `<figure><img src="${U}" ${ATTRIBUTE}><img src="/b.png"><figcaption>Both</figcaption></figure>`,
  ],
  [`[A link](${U})`],
  [`See https://example.com${U}.`],
]

const others = [
  `\`![a](${U})\` and \`<img src="${U}">\``,
  `\`\`\`md\n![a](${U})\n\`\`\`\n\n    <img src="${U}">`,
  '![a](/content/uploads/images/my_owl%20(2).png)',
]

// A plugin, even one that does nothing, selects remark's own parser.
for (const [parser, plugins] of Object.entries({ native: [], stock: [() => undefined] })) {
  t.test(`uses of a file, by the ${parser} parser`, async (t) => {
    const markdown = createMarkdownRenderer({
      trustHtml: false,
      plugins,
      maxNesting: 100,
      cacheBytes: 0,
    })
    t.teardown(() => markdown.close())
    const outcomes = async (body) => {
      const found = await BodyUses.find(body, await markdown.outline(body), target)
      return Promise.all([found.exist(), found.cleaned(), found.reworded(wording)])
    }
    for (const [body, cleaned = body, reworded = body] of uses) {
      t.strictSame(await outcomes(body), [true, cleaned, reworded], JSON.stringify(body))
      t.ok(mediaStemsIn(body).includes(mediaStemsIn(target.url)[0]), 'the index would name it')
    }
    const inline = `![a](${U}) and <figure><img src="${U}"><figcaption></figcaption></figure> \`code\``
    const inlineUses = await BodyUses.find(inline, await markdown.outline(inline), target)
    const { html } = await markdown.render(
      await inlineUses.reworded({ alt: 'a`b', caption: '*c* [d](e)' }),
    )
    t.match(
      html,
      /<img src="[^"]+" alt="a(`|&#x60;)b"> and [^]*<figcaption>\*c\* \[d\]\(e\)<[^]*<code>code/,
    )

    for (const body of others)
      t.strictSame(await outcomes(body), [false, body, body], JSON.stringify(body))
  })
}

t.test("an uploaded image gains sizes, and keeps its author's attributes", async (t) => {
  const copies = [400, 900].map((width) => ({ address: `/c/${width}/a,b.webp`, width }))
  const describe = (url) =>
    url === '/images/a.png' ? { width: 900, height: 600, copies } : undefined
  const src = 'src="/content/uploads/images/a.png"'
  const srcset = 'srcset="/c/400/a%2Cb.webp 400w, /c/900/a%2Cb.webp 900w"'
  const rows = [
    [
      src,
      ` width="900" height="600" loading="lazy" ${srcset} sizes="(max-width: 900px) 100vw, 900px"`,
    ],
    [`${src} width="50" loading="eager"`, ` ${srcset} sizes="(max-width: 50px) 100vw, 50px"`],
    [`${src} height="1" srcset="x"`, ' loading="lazy"'],
    ['src="/content/uploads/images/lost.png"', ''],
    ['src="https://other.example/content/uploads/images/a.png"', ''],
  ]
  for (const [stated, added] of rows) {
    t.equal(await withResponsiveImages(`<img ${stated}>`, describe), `<img ${stated}${added}>`)
  }
})
