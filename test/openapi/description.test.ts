import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { Validator } from '@seriousme/openapi-schema-validator'
import Fastify from 'fastify'
import t from 'tap'
import aerie from '../../app.js'
import { openDeclaredSite, RECIPES } from '../collections/support.js'
import { content, filesIn } from '../support/documents.js'
import { becomes } from '../support/eventually.js'
import { makeSiteFolder, openSite } from '../support/site.js'
import { descriptionOf, operationsIn, validatorFor } from './support.js'

/** The validator does not look into schemas, so Ajv compiles each, strictly. */
async function isSound(t, description) {
  t.strictSame(await new Validator().validate(structuredClone(description)), { valid: true })
  const faultsIn = validatorFor(description)
  const operations = operationsIn(description)
  const bodies = operations.flatMap((each) => [each.requestBody, ...Object.values(each.responses)])
  const schemas = [
    ...bodies.flatMap((body) => Object.values(body?.content ?? {})),
    ...operations.flatMap(({ parameters = [] }) => parameters),
  ].flatMap(({ schema }) => schema ?? [])
  t.doesNotThrow(() => schemas.forEach((schema) => faultsIn(null, schema)))

  const ids = operations.map(({ operationId }) => operationId)
  t.equal(new Set(ids).size, ids.length, 'no two operations have one id')
  const tags = description.tags.map(({ name }) => name)
  const unsound = operations.filter(({ path, parameters = [], ...operation }) => {
    const named = parameters.filter((each) => each.in === 'path').map(({ name }) => `{${name}}`)
    const isTagged = operation.tags.every((tag) => tags.includes(tag))
    return named.join() !== (path.match(/\{.*?\}/g) ?? []).join() || !isTagged
  })
  t.strictSame(unsound, [], 'paths name their parameters, and tags are declared')
}

t.test('a plain site', async (t) => {
  const routes = new Set()
  const host = Fastify()
  t.teardown(() => host.close())
  host.addHook('onRoute', ({ method, url }) => void routes.add(`${method} ${url}`))
  await host.register(aerie, { dir: await makeSiteFolder(t), prefix: '/cms', env: {} })
  const response = await host.inject('/cms/api/openapi.json')
  const description = response.json()
  await isSound(t, description)
  t.strictSame(description.servers, [{ url: '/cms' }])

  const operations = operationsIn(description)
  const described = operations.map(({ method, path }) => `${method} /cms${path}`)
  const missing = [...routes]
    .filter((route) => /^(?!HEAD|OPTIONS)\w+ \/cms\/api\//.test(route))
    .filter((route) => !described.includes(route.replace(/:(\w+)/g, '{$1}')))
  const refusals = ['GET /cms/api/*', 'GET /cms/api/content', 'GET /cms/api/content/*']
  t.strictSame(missing, refusals, 'every route that answers is described')

  const unnamed = operations.filter(({ method, summary }) => summary.startsWith(`${method} /`))
  t.strictSame(unnamed, [], 'each has a summary')
  const spelt = JSON.stringify(description.paths).match(/(?<!"examples":\[\{)"title":"\w+"/g)
  t.equal(spelt, null, 'a named schema is never repeated')

  const headers = { 'if-none-match': response.headers.etag }
  t.equal((await host.inject({ url: '/cms/api/openapi.json', headers })).statusCode, 304)
})

t.test('a site with collections', async (t) => {
  const declarations = {
    'recipes.yml': RECIPES,
    // Its names must not meet `MenuItem`, or each other.
    'menu.yml': 'fields: { category: { type: reference, collection: my-menu } }',
    'my-menu.yml': 'fields: { title: { type: text, min: -1, max: 20.5 }, constructor: number }',
    'my_menu.yml': 'fields: { size: { type: select, options: [s, s, 1], label: Size } }',
    'posts.yml': `fields:
      _margin: { type: select, options: [slim], default: slim, required: true, label: Markup }
      seller: { type: object, default: { name: Wren, _phone: '555' }, fields: { name: text, _phone: text } }
      _notes: markdown`,
  }
  const files = {
    ...filesIn('posts', { story: {} }),
    ...filesIn('my-menu', { mains: {} }),
    ...filesIn('menu', { stew: { category: 'mains' } }),
    ...filesIn('recipes', {
      good: { minutes: 5, story: 'story', tips: 'Stir', tasted: '2024-01-02', photo: '/a.png' },
      broken: { minutes: 'long', course: 'snack', tasted: 'never', steps: 3, gallery: 4 },
    }),
  }
  const site = await openDeclaredSite(t, declarations, { files })
  const description = await descriptionOf(site)
  await isSound(t, description)
  const faultsIn = validatorFor(description)
  const answerOf = (path) => description.paths[path].get.responses[200].content['application/json']

  t.test('items have the declared types, and what breaks them is still described', async (t) => {
    for (const path of ['good', 'good?include=story']) {
      t.strictSame(faultsIn(await content(site, `recipes/${path}`), 'ItemInRecipes'), [], path)
    }
    for (const path of ['broken', 'good?fields=minutes,headings.id']) {
      const answer = (await site.visit(`/api/content/recipes/${path}`)).json()
      t.not(faultsIn(answer.data, 'ItemInRecipes').length, 0)
      t.strictSame(faultsIn(answer, answerOf('/api/content/recipes/{slug}').schema), [], path)
    }
    const stew = await content(site, 'menu/stew?include=category&fields=slug')
    t.match(stew, { category: { slug: 'mains' } })
    t.strictSame(faultsIn(stew, 'Item'), [], 'a known key may be declared as a reference')
  })

  t.test('the schema of an input judges as the server does', async (t) => {
    const refused = [
      ...[{ minutes: undefined }, { minutes: 0 }, { minutes: '5' }, { course: 'snack' }],
      ...[{ code: 'x1' }, { code: 'AB12345' }, { vegan: 'yes' }, { photo: 3 }, { status: 'gone' }],
      ...[{ steps: [{}] }, { steps: Array(4).fill({ text: 'Stir' }) }, { title: undefined }],
    ]
    const taken = [{}, { code: 'AB1', steps: [{ text: 'Stir' }], other: [1], _cost: 'low' }]
    for (const [index, fields] of [...refused, ...taken].entries()) {
      const metadata = { title: 'Soup', slug: `soup-${index}`, minutes: 5, ...fields }
      const { statusCode } = await site.post('/api/collections/recipes', { metadata })
      const isValid = faultsIn({ metadata }, 'NewDocumentInRecipes').length === 0
      const wanted = taken.includes(fields) ? [201, true] : [400, false]
      t.strictSame([statusCode, isValid], wanted, JSON.stringify(fields))
    }
    const faultsInChange = (metadata) => faultsIn({ metadata }, 'DocumentChangesInRecipes').length
    t.equal(faultsInChange({ code: null }), 0)
    t.not(faultsInChange({ minutes: null }), 0)
  })

  t.test('nothing is said of private fields', async (t) => {
    for (const path of ['openapi.json', 'docs']) {
      const { body } = await site.visit(`/api/${path}`)
      t.match(body, 'Wren')
      t.notMatch(body, /_cost|_margin|slim|Markup|_phone|555|_notes/)
    }
  })

  t.test('it follows the declarations', async (t) => {
    const isShown = async () => [
      '/api/collections/birds/{id}' in (await descriptionOf(site)).paths,
      (await site.visit('/api/docs')).body.includes('wingspan'),
    ]
    t.strictSame(await isShown(), [false, false])
    await site.declare('birds.yml', 'fields: { wingspan: number }')
    await becomes(t, isShown, [true, true])
    await rm(join(site.dir, 'content/collections/birds.yml'))
    await becomes(t, isShown, [false, false])
  })
})

t.test("plugins' routes, on a site below a public URL", async (t) => {
  const config = { permission: 'public' }
  const answer = async () => ({})
  const anything = { validatorCompiler: () => () => true, serializerCompiler: () => JSON.stringify }
  const circle = { type: 'object', title: 'Circle', properties: {}, default: 1n }
  circle.properties.next = circle
  async function shop(app) {
    app.addSchema({ $id: 'price', type: 'number', nullable: true })
    const order = { title: 'User', type: 'object', properties: { price: { $ref: 'price#' } } }
    const schema = { operationId: 'listUsers', tags: ['my shop'], response: { 200: order } }
    app.get('/api/orders/:id(^(\\d|x)+)-:part/:page?', { config, schema }, answer)
    app.all('/api/files/a::b/*', { config: { permission: 'media:read' } }, answer)
    const foreign = { body: new (class ZodObject {})(), response: { default: { allOf: [circle] } } }
    app.post('/api/foreign', { config, schema: foreign, ...anything }, answer)
    app.get('/api/unlisted', { config, schema: { hide: true } }, answer)
    app.get('/ping', { config }, answer)
  }
  const publicUrl = 'https://birds.example/blog'
  const site = await openSite(t, { config: { plugins: [shop], publicUrl } })
  const description = await descriptionOf(site, '/blog')
  await isSound(t, description)
  const { paths, servers, components } = description

  t.strictSame(servers, [{ url: publicUrl }])
  t.equal(paths['/api/users'].get.operationId, 'listUsers')
  t.ok(components.schemas.User.properties.username, 'our names stay ours')
  const { schema } = paths['/api/orders/{id}-{part}'].get.responses[200].content['application/json']
  t.strictSame(schema.properties.price, { anyOf: [{ type: 'number' }, { type: 'null' }] })
  t.ok(paths['/api/orders/{id}-{part}/{page}'])
  t.match(paths['/api/files/a:b/{wildcard}'].patch.description, '`media:read`')
  t.ok(paths['/api/foreign'].post)
  t.strictSame([paths['/api/unlisted'], paths['/ping']], [undefined, undefined])
  t.match((await site.visit('/blog/api/docs')).body, `${publicUrl}/api/orders/ID-PART`)
})
