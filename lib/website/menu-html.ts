import type { Json } from '../../schemas/json.js'
import type { MenuItem, MenuNode } from '../../schemas/menu.js'
import { escapeHtml } from '../html-escape.js'
import { menuTree } from '../site/menu.js'
import { hasUnsafeScheme } from '../template/index.js'

const textOf = (value: Json | undefined) =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : ''

/** The menu as nested lists, with the class names that Aether's themes style. */
export function menuHtml(items: MenuItem[]): string {
  if (items.length === 0) return '<!-- The menu is empty -->'
  return `<nav class="site-navigation">\n${listHtml(menuTree(items), 'nav-menu')}\n</nav>`
}

function listHtml(nodes: MenuNode[], className: string): string {
  return `<ul class="${className}">\n${nodes.map(itemHtml).join('\n')}\n</ul>`
}

function itemHtml({ id, title, url, target, children, class: extra }: MenuNode): string {
  const classes = [children.length > 0 ? 'menu-item-has-children' : 'menu-item', textOf(extra)]
  const href = hasUnsafeScheme(textOf(url)) ? '#' : textOf(url)
  const opensTab = target === '_blank' ? ' target="_blank" rel="noopener"' : ''
  return [
    `<li id="menu-item-${escapeHtml(textOf(id))}" class="${escapeHtml(classes.join(' ').trim())}">`,
    `<a href="${escapeHtml(href)}"${opensTab}>${escapeHtml(textOf(title))}</a>`,
    ...(children.length > 0 ? [listHtml(children, 'sub-menu')] : []),
    '</li>',
  ].join('\n')
}
