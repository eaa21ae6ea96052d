import type { Entry } from '../schemas/document.js'
import type { JsonObject } from '../schemas/json.js'
import { readDate } from './dates/index.js'
import { isJsonObject } from './json.js'
import { addressOfChain, parentOf, traceAncestry } from './page-tree/ancestry.js'
import {
  inSiblingOrder,
  type SiblingNavigation,
  siblingNavigationOf,
} from './page-tree/navigation.js'
import { textSetting } from './site/settings.js'
import { documentTemplates, HOME_TEMPLATES, termTemplates } from './website/views.js'

// The functions that Aether's users know by name, over Aerie's own code.

/** `app.themeManager` */
export interface ThemeManager {
  customTemplatesFor(slugOrPath: string): string[]
  /** The absolute path of the first of these that the active theme has. */
  findTemplate(candidates: string[]): string
}

/** `app.contentManager` */
export interface ContentManager {
  /** `contentType` is `post` or `page`. Drafts are found too. */
  getContentByProperty(contentType: string, property: string, value: string): Promise<Entry | null>
  getSiblingNavigation(slug: string): SiblingNavigation | null
}

/** An entry, or its bare front matter. */
type Page = Pick<Entry, 'frontmatter'> | JsonObject

const fieldsOf = (page: Page) =>
  isJsonObject(page.frontmatter) ? page.frontmatter : (page as JsonObject)

export interface TemplateQuery {
  themeManager: ThemeManager
  /** `home`, `post`, `page`, `custom`, `category` or `tag`. */
  contentType: string
  slug?: string
  isCustomPage?: boolean
}

export async function resolveTemplatePath(query: TemplateQuery): Promise<string> {
  const { themeManager, contentType, slug = '', isCustomPage } = query
  const find = (candidates: string[]) => themeManager.findTemplate(candidates)
  if (contentType === 'home') return find(HOME_TEMPLATES)
  if (contentType === 'category' || contentType === 'tag')
    return find(termTemplates(contentType, slug))
  const isCustom = isCustomPage || contentType === 'custom'
  return find(isCustom ? themeManager.customTemplatesFor(slug) : documentTemplates(contentType))
}

/** Null for a top-level page. Aether's third argument, the request, may be passed and is not needed. */
export const getSiblingCustomPagesNavigation: (
  contentPage: Page,
  contentManager: ContentManager,
  request?: unknown,
) => Promise<SiblingNavigation | null> = async (contentPage, contentManager) =>
  contentManager.getSiblingNavigation(textSetting(fieldsOf(contentPage), 'slug') ?? '')

/** The navigation of each nested page among `customPages`, by its slug. */
export function buildSiblingCustomPagesNavigation(
  customPages: Page[],
): Map<string, SiblingNavigation> {
  const pages = customPages.map(fieldsOf).map((fields) => {
    const [id = '', title = '', slug = '', date = ''] = ['id', 'title', 'slug', 'publishDate'].map(
      (key) => textSetting(fields, key),
    )
    const reading = readDate(date, 'UTC')
    return { id, title, slug, parent: parentOf(fields), time: reading.ok ? reading.time : 0 }
  })
  const bySlug = new Map(pages.map((page) => [page.slug, page]))
  const placed = inSiblingOrder(
    pages.flatMap((page) => {
      const ancestry = traceAncestry(page, (slug) => bySlug.get(slug))
      return 'chain' in ancestry ? { ...page, address: addressOfChain(ancestry.chain) } : []
    }),
  )
  const navigation = new Map<string, SiblingNavigation>()
  for (const { slug, parent } of placed) {
    if (parent === null) continue
    const siblings = placed.filter((other) => other.parent === parent)
    navigation.set(slug, siblingNavigationOf(slug, siblings, bySlug.get(parent)?.title ?? ''))
  }
  return navigation
}
