import { scratch } from '../backup/support.js'
import { serveSite } from '../support/command.js'
import { PASSWORD } from '../support/site.js'

export const ADMIN = { username: 'admin', password: PASSWORD }

export const NODE_ENV = {
  AERIE_ADMIN_USERNAME: ADMIN.username,
  AERIE_ADMIN_PASSWORD: ADMIN.password,
  AERIE_WEBHOOKS_ALLOWED_ADDRESSES: 'loopback',
  AERIE_WEBHOOKS_BATCH_SECONDS: '0',
}

/** A real server for a site, with an empty disk unless it is given a folder. */
export async function startNode(t, site, { dir, env } = {}) {
  dir ??= await scratch(t)
  const server = await serveSite(t, dir, { env: { ...NODE_ENV, ...site.env, ...env } })

  async function request(method, path, body, { token = site.token, headers } = {}) {
    const isJson = body !== undefined && !(body instanceof FormData)
    const response = await fetch(server.url + path, {
      method,
      body: isJson ? JSON.stringify(body) : body,
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(isJson && { 'content-type': 'application/json' }),
        ...headers,
      },
    })
    const bytes = Buffer.from(await response.arrayBuffer())
    const json = /json/.test(response.headers.get('content-type')) ? JSON.parse(bytes) : {}
    return {
      ...json,
      status: response.status,
      headers: response.headers,
      bytes,
      text: String(bytes),
      json,
    }
  }

  function upload(path, field, name, bytes, fields = {}) {
    const form = new FormData()
    for (const entry of Object.entries(fields)) form.append(...entry)
    form.append(field, new Blob([bytes]), name)
    return request('POST', path, form)
  }

  const node = {
    ...{ ...server, dir, upload },
    get: (path, options?) => request('GET', path, undefined, options),
    post: (path, body, options?) => request('POST', path, body, options),
    put: (path, body, options?) => request('PUT', path, body, options),
    delete: (path) => request('DELETE', path),
    visit: (path, headers?) => request('GET', path, undefined, { token: null, headers }),
    signIn: (who = ADMIN) => request('POST', '/api/auth/login', who, { token: null }),
    addFile: (...file) => upload('/api/media/upload', 'file', ...file),
    publish: (slug, content = 'Text.', more = {}) =>
      node.post('/api/posts', {
        metadata: { title: slug, slug, status: 'published', ...more },
        content,
      }),
  }
  site.token ??= (await node.signIn()).data?.token
  return node
}

export const startNodes = (t, site, count = 2) =>
  Promise.all(Array.from({ length: count }, () => startNode(t, site)))

/** Every post, with its text, as a signed-in caller gets it. */
export async function postsOn(node) {
  const { data } = await node.get('/api/posts?limit=0')
  return Object.fromEntries(
    data.map(({ frontmatter, content }) => [frontmatter.slug, content.trim()]),
  )
}
