import { asText, excerptAround, matchCharacters } from './search-matching.js'

/** Strings become text nodes: nothing from the index or the query is ever parsed as HTML. */
export function element(tag, className, ...children) {
  const node = document.createElement(tag)
  node.className = className
  node.append(...children)
  return node
}

function highlighted(characters, highlightClass) {
  const runs = []
  for (const { text, matched } of characters) {
    if (runs.at(-1)?.matched === matched) runs.at(-1).text += text
    else runs.push({ text, matched })
  }
  return runs.map(({ text, matched }) => (matched ? element('mark', highlightClass, text) : text))
}

function resultLink(item, words, options) {
  const match = (value) => matchCharacters(asText(value), words, options)
  const line = (className, characters) =>
    characters.length
      ? element('div', className, ...highlighted(characters, options.highlightClass))
      : ''
  const kind = item.type === 'post' ? 'Post' : 'Page'
  const terms = [item.category, item.tags]
    .flat()
    .filter(Boolean)
    .map((term) => ` · ${term}`)
    .join('')
  const link = element(
    'a',
    'search-result-item',
    line('result-title', match(item.title || item.path)),
    line(
      'result-preview',
      excerptAround(match(item.content || item.excerpt), options.previewLength),
    ),
    line('result-meta', [{ text: kind, matched: false }, ...match(terms)]),
  )
  link.href = asText(item.path)
  if (!['http:', 'https:'].includes(link.protocol)) link.href = '#'
  return link
}

export function resultList(items, words, options) {
  const rows = items.map((item) => element('li', '', resultLink(item, words, options)))
  return element('ul', 'plain-list', ...rows)
}

export function describeCount(shown, total, query) {
  if (total === 0) return `No results for “${query}”`
  if (shown < total) return `The best ${shown} of ${total} results for “${query}”`
  return `${total} ${total === 1 ? 'result' : 'results'} for “${query}”`
}
