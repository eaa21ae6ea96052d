import type { AdminPlace } from '../../schemas/admin.js'
import { escapeHtml } from '../html-escape.js'

/** The files that start the admin, as paths below `/admin/`. */
export interface Entry {
  script: string
  preloads: string[]
  styles: string[]
}

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><circle cx="16" cy="16" r="16" fill="#e9a45f"/><path d="M1.6 23 11 11l5.5 7.5 4-4.5 9.4 9.9A16 16 0 0 1 1.6 23Z" fill="#22303c"/></svg>`

/** The admin's one page. It is made for each request, so that one build serves any sub-path. */
export function adminPage({ script, preloads, styles }: Entry, place: AdminPlace, nonce: string) {
  const urlOf = (file: string) => escapeHtml(`${place.basePath}/admin/${file}`)
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta name="aerie-place" content="${escapeHtml(JSON.stringify(place))}">
<meta property="csp-nonce" nonce="${nonce}">
<title>Aerie</title>
<link rel="icon" href="data:image/svg+xml,${encodeURIComponent(ICON)}">
${styles.map((file) => `<link rel="stylesheet" href="${urlOf(file)}" nonce="${nonce}">`).join('\n')}
${preloads.map((file) => `<link rel="modulepreload" href="${urlOf(file)}" nonce="${nonce}">`).join('\n')}
<script type="module" src="${urlOf(script)}" nonce="${nonce}"></script>
</head>
<body>
<div id="root"></div>
<noscript>The admin needs JavaScript.</noscript>
</body>
</html>
`
}

/** `'self'` would let in the themes' scripts and styles too, so ours go by a nonce. */
export function adminPolicy({ siteOrigin }: AdminPlace, nonce: string): string {
  const site = `'self' ${siteOrigin}`.trim()
  return [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src 'nonce-${nonce}'`,
    "connect-src 'self'",
    `img-src ${site} data: blob:`,
    `media-src ${site}`,
    `frame-src ${site}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ')
}
