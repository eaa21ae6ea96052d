import type { IncomingHttpHeaders } from 'node:http'
import type { Credential } from './permissions.js'

const COOKIE_NAME = 'authToken'
const COOKIE = new RegExp(`(?:^|;) *${COOKIE_NAME}=([^; ]+)`)

/** The Bearer token, or else the cookie. Another scheme, such as a proxy's Basic, is passed over. */
export function credentialIn(headers: IncomingHttpHeaders): Credential | undefined {
  const bearer = /^Bearer +(\S.*)/i.exec(headers.authorization ?? '')?.[1]
  if (bearer) return { token: bearer, carrier: 'header' }
  // Of two sites on one host, browsers send the cookie of the nearer path first.
  const cookie = COOKIE.exec(headers.cookie ?? '')?.[1]
  return cookie ? { token: cookie, carrier: 'cookie' } : undefined
}

export interface CookieScope {
  basePath: string
  secure: boolean
}

/** The `Set-Cookie` value that holds a session or, given none, removes it. */
export function sessionCookie(
  { basePath, secure }: CookieScope,
  session?: { token: string; expiresAt: number },
): string {
  const seconds = session ? Math.ceil((session.expiresAt - Date.now()) / 1000) : 0
  return [
    `${COOKIE_NAME}=${session?.token ?? ''}`,
    `Max-Age=${seconds}`,
    `Path=${basePath.replaceAll(';', '%3B') || '/'}`,
    'HttpOnly',
    'SameSite=Strict',
    ...(secure ? ['Secure'] : []),
  ].join('; ')
}

/**
 * Whether a browser says that a page of another origin made the request. A sibling subdomain
 * counts, since SameSite lets it through. With neither header the client is not a browser.
 */
export function isCrossSite(
  { headers, host }: { headers: IncomingHttpHeaders; host: string },
  publicUrl: string | undefined,
): boolean {
  const { 'sec-fetch-site': site, origin } = headers
  if (site !== undefined) return site !== 'same-origin' && site !== 'none'
  if (origin === undefined) return false
  if (publicUrl !== undefined && origin === new URL(publicUrl).origin) return false
  // The scheme is left out: behind a proxy that ends TLS, the request's own is not known.
  return !URL.canParse(origin) || new URL(origin).host !== host.toLowerCase()
}
