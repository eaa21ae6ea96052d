import t from 'tap'
import { openDeclaredSite, RECIPES } from '../collections/support.js'
import { png } from '../media/pictures.js'
import { FORM_HEADERS, formOf } from '../media/support.js'
import { filesIn } from '../support/documents.js'
import { becomes } from '../support/eventually.js'
import { PASSWORD, VISITOR } from '../support/site.js'
import { startRegistry } from '../themes/registry.js'
import { manifest, themeFiles, zipOf } from '../themes/support.js'
import { startReceiver } from '../webhooks/support.js'
import { checkedClient } from './checked-client.js'
import { descriptionOf, validatorFor } from './support.js'

const listing = (title, fields) =>
  manifest({ title, marketplaceName: title, downloadUrl: `${title}.zip`, ...fields })
const registry = await startRegistry(t, {
  '/themes.json': [
    listing('heron', { screenshotUrl: 'heron.svg' }),
    listing('owl', { version: '2.0.0', changelog: { '2.0.0': ['New'] } }),
  ],
  '/heron.svg': Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="4" height="3"/>'),
  '/heron.zip': zipOf(themeFiles({ title: 'heron' })),
  '/owl.zip': zipOf(themeFiles({ title: 'owl', version: '2.0.0' })),
})

/** Hand-written front matter, with the wrong type under every key that Aerie knows. */
const ODD = {
  ...{ id: 7, title: ['A', 2], subtitle: 3, author: { name: 'Wren' }, excerpt: { a: 1 } },
  ...{ category: ['a', 4], tags: 'x, y', aliases: 5, relatedPosts: [7, 'gone'], pageType: 6 },
  ...{ featuredImage: [1], gallery: { url: 2 }, date: '2020-01-02', updatedAt: '', categories: 1 },
  ...{ url: 1, html: 1, headings: 1, content: 1, type: 1, collection: 1, readingTime: 'long' },
  ...{ minutes: 'long', steps: { text: 1 }, parentPage: false, relatedPostsData: 1 },
}
const files = {
  ...filesIn('posts', {
    odd: ODD,
    story: { tags: ['birds'], relatedPosts: ['7'], body: '## Nest' },
  }),
  ...filesIn('pages', { odd: { ...ODD, id: 8 } }),
  ...filesIn('recipes', { odd: { ...ODD, id: 9 } }),
  ...filesIn('custom', {
    guide: { aliases: ['/manual'] },
    coast: { parentPage: 'guide' },
    hills: { parentPage: 'guide' },
  }),
  'posts/bare.md': 'No front matter.',
}
const config = {
  themeMarketplaceCdn: registry.url,
  webhooks: { allowedAddresses: ['loopback'], batchSeconds: 0 },
}
const site = await openDeclaredSite(t, { 'recipes.yml': RECIPES }, { files, config })
const { operations, call, untried } = await checkedClient(site)
const formWith = (...parts) => ({ body: formOf(parts), headers: FORM_HEADERS })

t.test('accounts', async (t) => {
  const owner = { username: 'owner', password: PASSWORD }
  const token = await site.app.firstAdmin.prepare()
  await call(t, 'getSession', VISITOR)
  await call(t, 'createFirstAdmin', { body: { token, ...owner }, ...VISITOR })
  await call(t, 'signIn', { body: { ...owner, cookie: true }, ...VISITOR })
  for (const id of ['getOwnUser', 'getSession']) await call(t, id)
  await call(t, 'changePassword', { body: { currentPassword: PASSWORD, newPassword: PASSWORD } })
  await call(t, 'signOut', { as: 'editor' })
  for (const status of [401, 401, 401, 401, 401, 429]) {
    await call(t, 'signIn', { body: { ...owner, password: 'wrong' }, status, ...VISITOR })
  }

  const body = { username: 'wren', email: 'wren@test.example', password: PASSWORD }
  const params = (await call(t, 'createUser', { body })).data
  await call(t, 'createUser', { body, status: 409 })
  await call(t, 'updateUser', { params, body: { role: 'admin' } })
  for (const id of ['listUsers', 'getUser', 'deleteUser']) await call(t, id, { params })
  const issued = await call(t, 'createToken', { body: { name: 'ci', scopes: ['media:write'] } })
  await call(t, 'listTokens')
  await call(t, 'revokeToken', { params: issued.data })
  await call(t, 'listAuditEvents', { query: { type: 'auth', limit: 2 } })
})

const MOUNTS = { '': 'recipes', InPosts: 'posts', InPages: 'pages', InRecipes: 'recipes' }
for (const [suffix, collection] of Object.entries(MOUNTS)) {
  t.test(`documents and items ${suffix || 'by name'}`, async (t) => {
    const slug = `first${suffix}`
    const params = { collection, slug, number: 1 }
    const run = (id, request?) => call(t, id + suffix, { params, ...request })
    const metadata = { title: 'First', slug, status: 'published', minutes: 5, story: 'story' }
    const created = await run('createDocument', { body: { metadata, content: '# Text' } })
    params.id = created.id
    await run('createDocument', { body: { metadata }, status: 409 })

    const flags = [{ summary: true }, { frontmatterOnly: true, properties: 'title' }]
    for (const query of [{ limit: 0 }, ...flags, { 'filter[minutes][gte]': 1, status: 'all' }]) {
      await run('listDocuments', { query })
    }
    for (const { frontmatter } of (await run('listDocuments')).data) {
      await run('getDocument', { params: { collection, id: frontmatter.id } })
    }
    const shapes = [
      {},
      { body: 'markdown' },
      { include: 'relatedPosts' },
      { fields: 'headings.id' },
    ]
    for (const query of shapes) {
      await run('listItems', { query: { limit: 100, ...query } })
      await run('getItem', { query, params: { collection, slug: 'odd' } })
    }
    const { meta, etag } = await run('listItems', { query: { limit: 1 } })
    await run('listItems', { query: { cursor: meta.nextCursor, 'filter[slug][ne]': 'odd' } })
    await run('listItems', { query: { limit: 1 }, headers: { 'If-None-Match': etag }, status: 304 })

    const headers = { 'If-Match': created.etag }
    await run('updateDocument', { headers, body: { metadata: { slug: `${slug}-2`, story: null } } })
    await run('getItem', { status: 301 })
    for (const id of ['updateDocument', 'deleteDocument', 'savePendingEdit', 'restoreRevision']) {
      await run(id, { headers, status: 412 })
    }
    for (const id of ['listRevisions', 'getRevision', 'restoreRevision']) await run(id)
    for (const end of ['discardPendingEdit', 'publishPendingEdit']) {
      await run('savePendingEdit', { query: { version: 0 }, body: { content: 'Later' } })
      await call(t, 'listPendingEdits')
      for (const id of ['getPendingEdit', 'createPreview', end]) await run(id)
    }
    for (const action of ['draft', 'publish']) {
      const body = { action, ids: [params.id, action === 'draft' ? 'gone' : params.id] }
      await call(t, 'changeDocuments', { params: { type: collection }, body })
    }
    await run('deleteDocument')
  })
}

t.test('the rest of the content API, and the server', async (t) => {
  const plain = ['getPageTree', 'listTags', 'listCategories', 'getSite', 'listCollections']
  for (const id of [...plain, 'getHealth', 'listProblems', 'getOpenApi', 'getDocs'])
    await call(t, id)
  for (const path of ['/', '/guide', '/guide/coast', '/manual', '/tag/birds', '/recipes/odd']) {
    await call(t, 'resolvePath', { query: { path } })
  }
  await call(t, 'searchItems', { query: { q: 'text', limit: 2 } })
})

t.test('the page tree, and what a form asks', async (t) => {
  const params = { collection: 'posts', id: 'hills' }
  for (const id of ['listPlacedPages', 'listParents', 'searchTags', 'searchCategories']) {
    await call(t, id, { params })
  }
  await call(t, 'listAllDocuments', { query: { state: 'published', limit: 100 } })
  for (const slug of ['new', 'story']) await call(t, 'getPlacement', { params, query: { slug } })
  for (const text of ['2025-05-27', 'never']) await call(t, 'readDate', { query: { text } })
  const move = { params, body: { before: 'coast' } }
  await call(t, 'moveDocumentInPages', { ...move, headers: { 'If-Match': '"old"' }, status: 412 })
  await call(t, 'moveDocumentInPages', move)
})

t.test('media and the trash', async (t) => {
  const form = formWith(
    { filename: 'a.png', value: await png(900, 9) },
    { name: 'dedupe', value: 'true' },
  )
  const params = (await call(t, 'uploadMedia', { ...form, status: 201 })).data
  await call(t, 'uploadMedia', { ...form, status: 200 })
  await site.put('/api/posts/story', { metadata: { featuredImage: params.url } })
  const { data } = await call(t, 'getItemInPosts', { params: { slug: 'story' } })
  t.strictSame(validatorFor(await descriptionOf(site))(data, 'ItemInPosts'), [])

  const file = { params: { path: params.url.slice(1) } }
  const { etag } = await call(t, 'getUpload', file)
  await call(t, 'getUpload', { ...file, query: { w: 400, format: 'webp' } })
  await call(t, 'getUpload', { ...file, headers: { Range: 'bytes=0-9' }, status: 206 })
  await call(t, 'getUpload', { ...file, headers: { Range: 'bytes=99999-' }, status: 416 })
  await call(t, 'getUpload', { ...file, headers: { 'If-None-Match': etag }, status: 304 })
  await call(t, 'listMedia', { query: { type: 'image', limit: 1 } })
  await call(t, 'getMedia', { params, query: { checkReferences: true, includeDetails: true } })
  await call(t, 'listMediaReferences', { params })
  await call(t, 'updateMedia', { params, body: { alt: 'Teal' } })
  await call(t, 'propagateMediaMetadata', { params, body: { newAlt: 'Teal' } })
  await call(t, 'deleteMedia', { params, query: { clean: true } })

  const [upload, document] = (await call(t, 'listTrash')).data
  await call(t, 'restoreFromTrash', { params: upload })
  await call(t, 'removeFromTrash', { params: document })
  await call(t, 'emptyTrash')
})

t.test('settings and the menu', async (t) => {
  await call(t, 'updateSettings', { body: { siteTitle: 'Birds', postsPerPage: '5', own: [1] } })
  t.match(await call(t, 'getSettings'), { data: { postsPerPage: '5', own: [1] } })
  const item = { id: 1, title: 'Home', url: '/' }
  await call(t, 'replaceMenu', { body: [item] })
  await call(t, 'createMenuItem', { body: { ...item, id: 'sub', parent: 1 } })
  await call(t, 'reorderMenu', { body: { orderedIds: ['sub', 1] } })
  await call(t, 'updateMenuItem', { params: item, body: { target: '_blank' } })
  for (const id of ['getMenu', 'getSite', 'deleteMenuItem']) await call(t, id, { params: item })
})

t.test('themes', async (t) => {
  const packageOf = (fields) =>
    formWith({ name: 'theme', filename: 'a.zip', value: zipOf(themeFiles(fields)) })
  await call(t, 'uploadTheme', packageOf({ title: 'owl' }))
  await call(t, 'uploadTheme', { ...packageOf({ license: 'None' }), status: 400 })
  const lists = `listThemes getActiveTheme refreshThemes listThemeUpdates listMarketplaceThemes
    listMarketplaceCategories getMarketplaceMetadata`
  for (const id of lists.split(/\s+/)) await call(t, id)
  await call(t, 'listThemes', { query: { includeDetails: true } })
  await call(t, 'installTheme', { body: { themeName: 'heron' } })
  for (const name of ['owl', 'heron']) {
    for (const id of [
      'getTheme',
      'getMarketplaceTheme',
      'getMarketplaceScreenshot',
      'getThemeChangelog',
      'getThemeVersionChanges',
    ]) {
      await call(t, id, { params: { name, version: '2.0.0' } })
    }
  }
  await call(t, 'updateTheme', { body: { themeName: 'owl' } })
  await call(t, 'switchTheme', { params: { name: 'owl' } })
  await call(t, 'deleteTheme', { params: { name: 'heron' } })
})

t.test('webhooks', async (t) => {
  const receiver = await startReceiver(t)
  const params = (await call(t, 'createWebhook', { body: { url: receiver.url } })).data
  await call(t, 'updateWebhook', { params, body: { events: ['settings.*'] } })
  await site.put('/api/settings', { siteTitle: 'Owls' })
  await receiver.hasCalls(1)
  const faultsIn = validatorFor(await descriptionOf(site))
  t.strictSame(faultsIn(JSON.parse(receiver.calls[0].body), 'WebhookPayload'), [])

  params.deliveryId = (await call(t, 'pingWebhook', { params })).data.id
  const delivery = `/api/webhooks/${params.id}/deliveries/${params.deliveryId}`
  await becomes(t, async () => (await site.get(delivery)).json().data.status, 'delivered')
  const others = `listWebhooks getWebhook listDeliveries getDelivery resendDelivery
    rotateWebhookSecret deleteWebhook`
  for (const id of others.split(/\s+/)) await call(t, id, { params })
})

t.test('failures', async (t) => {
  for (const { operationId: id, method, path, 'x-roles': roles } of operations) {
    if (roles) await call(t, id, { ...VISITOR, status: 401 })
    if (method === 'GET') await call(t, id, { query: { limit: -1, 'filter[': 1 }, status: 'any' })
    else {
      const headers = { 'content-type': 'application/json' }
      await call(t, id, { headers, body: '{', status: 400 })
      if (path.includes('{')) await call(t, id, { status: 'any' })
    }
  }
})

t.test('the static export', async (t) => {
  await call(t, 'getBuildStatus')
  await call(t, 'startBuild', { body: { cleanUrls: false } })
  await call(t, 'getBuildStatus')
})

t.test('every operation has been seen to succeed', async (t) => t.strictSame(untried(), []))
