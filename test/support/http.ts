import { get } from 'node:http'
import { buffer } from 'node:stream/consumers'

/** Gives a site a socket, and returns what visits it there. Unlike `fetch`, it may name any host. */
export async function overHttp(site) {
  const url = await site.app.listen({ port: 0, host: '127.0.0.1' })
  return async (path, headers = {}) => {
    const response = await new Promise((resolve, reject) =>
      get(url + path, { headers }, resolve).on('error', reject),
    )
    const { date, ...rest } = response.headers
    return {
      statusCode: response.statusCode,
      headers: rest,
      body: (await buffer(response)).toString('latin1'),
    }
  }
}
