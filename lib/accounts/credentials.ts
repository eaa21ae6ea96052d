import type { IncomingHttpHeaders } from 'node:http'

const COOKIE_NAME = 'authToken'
const COOKIE = new RegExp(`(?:^|;) *${COOKIE_NAME}=([^; ]+)`)

/** A secret, and how the request carried it. */
export interface Credential {
  token: string
  carrier: 'header' | 'cookie'
}

type Request = { headers: IncomingHttpHeaders; host: string }
type Origins = { publicUrl?: string; adminOrigin?: string }

/** Without a separate origin for the admin, every request is. */
export function isAtAdminOrigin({ host }: Request, { adminOrigin }: Origins): boolean {
  if (adminOrigin === undefined) return true
  const { protocol, host: own } = new URL(adminOrigin)
  return URL.canParse(`${protocol}//${host}`) && new URL(`${protocol}//${host}`).host === own
}

export const hasSessionCookie = ({ cookie }: IncomingHttpHeaders): boolean =>
  cookie !== undefined && COOKIE.test(cookie)

/** The Bearer token, or else the cookie. Another scheme, such as a proxy's Basic, is passed over. */
export function credentialIn(request: Request, origins: Origins): Credential | undefined {
  const { headers } = request
  const bearer = /^Bearer +(\S.*)/i.exec(headers.authorization ?? '')?.[1]
  if (bearer) return { token: bearer, carrier: 'header' }
  // Of two sites on one host, browsers send the cookie of the nearer path first.
  const cookie = COOKIE.exec(headers.cookie ?? '')?.[1]
  // Browsers send a cookie to every port of its host, and so perhaps to the site's origin too.
  return cookie && isAtAdminOrigin(request, origins)
    ? { token: cookie, carrier: 'cookie' }
    : undefined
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
export function isCrossSite(request: Request, origins: Origins): boolean {
  if (!isAtAdminOrigin(request, origins)) return true
  const { headers, host } = request
  const own = origins.adminOrigin ?? origins.publicUrl
  const { 'sec-fetch-site': site, origin } = headers
  if (site !== undefined) return site !== 'same-origin' && site !== 'none'
  if (origin === undefined) return false
  if (own !== undefined && origin === new URL(own).origin) return false
  // The scheme is left out: behind a proxy that ends TLS, the request's own is not known.
  return !URL.canParse(origin) || new URL(origin).host !== host.toLowerCase()
}
