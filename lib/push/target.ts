export interface Target {
  /** The site's URL, without a closing slash. */
  site: string
  token: string
}

/** Neither value is repeated in an error, since either may hold a secret. */
export function readTarget(url: string, token = ''): Target {
  const parsed = URL.canParse(url) ? new URL(url) : undefined
  if (!parsed || !/^https?:$/.test(parsed.protocol)) {
    throw new Error("--url must be the site's address, starting with https:// or http://.")
  }
  if (parsed.username || parsed.password || parsed.search) {
    throw new Error('--url must have no user name, password or query.')
  }
  if (token.trim() === '') {
    throw new Error(
      'Set AERIE_TOKEN to a token from "aerie token create NAME --scopes media:write".',
    )
  }
  if (/[^!-~]/.test(token.trim())) throw new Error('AERIE_TOKEN must hold the token and no more.')
  return { site: parsed.origin + parsed.pathname.replace(/\/+$/, ''), token: token.trim() }
}
