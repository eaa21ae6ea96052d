import sharp from 'sharp'
import { createClient } from '../../client/index.js'
import { openDeclaredSite, RECIPES } from '../collections/support.js'

/** JSON is YAML too, and says exactly which characters are meant. */
const declaration = (written) => JSON.stringify(written)

export const document = (fields, body = '') => `---\n${JSON.stringify(fields)}\n---\n${body}`

export const DECLARATIONS = {
  'recipes.yml': RECIPES,
  'team-members.yml': declaration({
    fields: {
      bio: { type: 'markdown', required: true },
      bioHtml: 'number',
      mentor: { type: 'reference', collection: 'team-members', required: true },
      constructor: 'text',
      title: 'text',
      tags: { type: 'list', of: { type: 'select', options: ['new', 'away'] } },
      'x-range': { type: 'list', of: { type: 'list', of: 'number' } },
      größe: 'number',
      address: {
        type: 'object',
        fields: { town: { type: 'text', default: 'Porto' }, _pin: 'text' },
      },
    },
  }),
}

const custom = (fields, body?) => document({ pageType: 'custom', ...fields }, body)

export const FILES = {
  'posts/owls.md': document(
    {
      ...{ id: 'owls', title: 'Owls', excerpt: 'At night.', publishDate: '2024-03-01T10:00:00Z' },
      ...{ tags: ['birds', 'night'], category: 'Walks', relatedPosts: ['hawks', 'plan'] },
      ...{ aliases: ['/post/old-owls'], featuredImage: { url: '/images/owl.png', alt: 'An owl' } },
    },
    '## Barn owls\n\nThey hunt in silence.',
  ),
  'posts/hawks.md': document({
    ...{ id: 'hawks', title: 'Hawks, kites & more', publishDate: '2024-02-01T10:00:00Z' },
    ...{ tags: ['birds'], categories: 'Walks' },
  }),
  'posts/bare.md': 'No front matter.',
  'posts/plan.md': document({ id: 'plan', title: 'Plan', status: 'draft' }, 'Draft words.'),
  'custom/guide.md': custom({ title: 'Guide' }, 'Start here.'),
  'custom/coast.md': custom({ title: 'Coast', parentPage: 'guide', aliases: ['/shore'] }, 'Sand.'),
  'custom/hills.md': custom({ title: 'Hills', parentPage: 'guide' }),
  'recipes/soup.md': document(
    {
      ...{ id: 'soup', title: 'Soup', minutes: 20, story: 'owls', vegan: true, _cost: '3' },
      ...{ tasted: '2024-05-06', photo: '/images/owl.png', tips: 'Stir *well*.' },
      steps: [{ text: 'Boil', see: 'pie' }, { text: 'Serve' }],
    },
    'Hot.',
  ),
  'recipes/pie.md': document({
    id: 'pie',
    minutes: 50,
    course: 'dessert',
    story: 'plan',
    vegan: null,
  }),
  'team-members/lead.md': document({
    bio: '*Leads*.',
    bioHtml: 1,
    constructor: 'Of nests',
    mentor: 'gone',
    address: { _pin: '1' },
  }),
}

/** The real app on a port of its own, and a client for it. */
export async function openClientSite(
  t,
  { files = FILES, config, declarations = DECLARATIONS } = {},
) {
  const picture = sharp({ create: { width: 900, height: 600, channels: 3, background: 'teal' } })
  const beside = { 'uploads/images/owl.png': await picture.png().toBuffer() }
  const site = await openDeclaredSite(t, declarations, { files, beside, config })
  const url = await site.app.listen({ port: 0, host: '127.0.0.1' })
  return Object.assign(site, { url, client: createClient({ url }) })
}
