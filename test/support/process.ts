import { readFileSync } from 'node:fs'
import { serveSite } from './command.js'
import { PASSWORD } from './site.js'

export const ADMIN = { username: 'admin', password: PASSWORD }

/**
 * `aerie serve` in a process of its own, with a signed-in client. Servers of one site that are given
 * the same `session` object share a sign-in.
 */
export async function startServer(t, dir, { env, session = {}, ...launch } = {}) {
  const admin = { AERIE_ADMIN_USERNAME: ADMIN.username, AERIE_ADMIN_PASSWORD: ADMIN.password }
  const server = await serveSite(t, dir, { env: { ...admin, ...env }, ...launch })

  async function request(method, path, body, { token = session.token, headers } = {}) {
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

  const client = {
    ...{ ...server, dir, upload },
    get: (path, options?) => request('GET', path, undefined, options),
    post: (path, body, options?) => request('POST', path, body, options),
    put: (path, body, options?) => request('PUT', path, body, options),
    delete: (path) => request('DELETE', path),
    visit: (path, headers?) => request('GET', path, undefined, { token: null, headers }),
    signIn: (who = ADMIN) => request('POST', '/api/auth/login', who, { token: null }),
    addFile: (...file) => upload('/api/media/upload', 'file', ...file),
    /** As `kill -9` does. */
    crash: () => server.child.kill('SIGKILL') && server.ended,
    /** The most memory that the process has had. Only Linux tells. */
    peakMegabytes: () =>
      /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${server.child.pid}/status`, 'utf8'))[1] / 1024,
    publish: (slug, content = 'Text.', more = {}) =>
      client.post('/api/posts', {
        metadata: { title: slug, slug, status: 'published', ...more },
        content,
      }),
  }
  session.token ??= (await client.signIn()).data?.token
  return client
}

/** Every post, with its text, as a signed-in caller gets it. */
export async function postsOn(server) {
  const { data } = await server.get('/api/posts?limit=0')
  return Object.fromEntries(
    data.map(({ frontmatter, content }) => [frontmatter.slug, content.trim()]),
  )
}
