import type { Json } from '../../schemas/json.js'
import type { MenuItem, MenuNode } from '../../schemas/menu.js'
import { escapeHtml } from '../html-escape.js'
import { menuTree } from '../site/menu.js'

const textOf = (value: Json | undefined) =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : ''

/** Browsers skip spaces and control characters in a scheme, so the check does too. */
function withSafeScheme(url: string): string {
  const scheme = /^([a-z][a-z0-9+.-]*):/i.exec(url.replace(/[\0- ]/g, ''))?.[1]
  return scheme === undefined || /^(https?|mailto|tel)$/i.test(scheme) ? url : '#'
}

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
  const opensTab = target === '_blank' ? ' target="_blank" rel="noopener"' : ''
  return [
    `<li id="menu-item-${escapeHtml(textOf(id))}" class="${escapeHtml(classes.join(' ').trim())}">`,
    `<a href="${escapeHtml(withSafeScheme(textOf(url)))}"${opensTab}>${escapeHtml(textOf(title))}</a>`,
    ...(children.length > 0 ? [listHtml(children, 'sub-menu')] : []),
    '</li>',
  ].join('\n')
}
