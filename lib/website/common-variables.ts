import type { JsonObject } from '../../schemas/json.js'
import type { MenuItem } from '../../schemas/menu.js'
import { toUrlPath } from '../addresses.js'
import { withoutKeys } from '../json.js'
import { html, later } from '../template/index.js'
import { entriesByCollection } from './declared-fields.js'
import { editBarHtml } from './edit-bar.js'
import { menuHtml } from './menu-html.js'
import { featuredSrcset } from './metadata.js'
import { seoHtml } from './seo-html.js'
import type { Scene, Variables, View } from './visit.js'

/** Tested on a key's words, so that `smtpPassword` is a secret and `secretary` is not. */
const SECRET_WORDS =
  /\b(secret|pass(word|phrase|wd)|credentials?)\b|\b(token|(api|private|access) ?key)$/i

const isSecret = (key: string) =>
  key.startsWith('_') || SECRET_WORDS.test(key.replace(/[_-]|(?<=[a-z\d])(?=[A-Z])/g, ' '))

/** What every page gets. Shared values are copied, since a filter may change what it is given. */
export function commonVariables(scene: Scene, view: View, menu: MenuItem[]): Variables {
  const { theme, settings, visit } = scene
  const { user } = visit
  const shown = 'contentId' in view.variables ? view.document : undefined
  return {
    site: siteOf(settings),
    theme: later(() => ({ name: theme.name, path: theme.path, info: structuredClone(theme.info) })),
    year: new Date().getUTCFullYear(),
    menuItems: later(() => structuredClone(menu)),
    html_menu: later(() => html(menuHtml(menu))),
    html_seo: later(() => html(seoHtml(scene, view))),
    editable: user !== undefined,
    currentUser: user
      ? { id: user.id, username: user.username, email: user.email, role: user.role }
      : null,
    aetherBar: user ? html(editBarHtml(user, shown)) : '',
    aerieEntries: later(() => entriesByCollection(scene.content)),
    aerieHasFeed: later(() => scene.content.hasPosts()),
    aeriePath: view.status === 200 ? toUrlPath(visit.address) : '',
    ...(shown && {
      aerieFeaturedSrcset: later(() => featuredSrcset(scene.content, shown.fields)),
    }),
    ...(visit.preview && { aerieIsPreview: true }),
    ...(visit.exporting && { isGenerateStatic: true }),
  }
}

function siteOf(settings: JsonObject): Variables {
  const site: Variables = {
    postsPerPage: 10,
    ...withoutKeys(settings, isSecret),
  }
  for (const key of ['headerCode', 'footerCode']) {
    if (typeof site[key] === 'string') site[key] = html(site[key])
  }
  return site
}
