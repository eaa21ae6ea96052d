/** Letters that Unicode does not split into a base and an accent. */
const SPELLINGS = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', đ: 'd', ł: 'l', ı: 'i', ς: 'σ', '’': "'" }
const SPELT_OTHERWISE = new RegExp(`[${Object.keys(SPELLINGS).join('')}]`, 'g')

export const asText = (value) => String(value ?? '')

function fold(text, caseSensitive) {
  const bare = text.normalize('NFKD').replace(/[\u0300-\u036f]/g, '')
  const cased = caseSensitive ? bare : bare.toLowerCase()
  return cased.replace(SPELT_OTHERWISE, (letter) => SPELLINGS[letter])
}

export function wordsOf(query, { caseSensitive }) {
  return fold(query, caseSensitive).split(/\s+/).filter(Boolean)
}

/** Folds the index once, so that a keystroke only compares. */
export function prepareIndex(items, { caseSensitive, searchInContent, searchInTags }) {
  const folded = (...values) => fold(values.flat().map(asText).join('\n'), caseSensitive)
  return items.map((item) => ({
    item,
    title: folded(item.title),
    terms: searchInTags ? folded(item.category, item.tags) : '',
    text: searchInContent ? folded(item.content, item.excerpt) : '',
  }))
}

function scoreWord({ title, terms, text }, word) {
  if (title.includes(word)) return ` ${title}`.includes(` ${word}`) ? 12 : 8
  if (terms.includes(word)) return 3
  return text.includes(word) ? 1 : 0
}

/** The items that have every word, best first. Equals keep the order of the index. */
export function findItems(entries, words) {
  const phrase = words.join(' ')
  return entries
    .flatMap((entry) => {
      const scores = words.map((word) => scoreWord(entry, word))
      if (scores.includes(0)) return []
      const bonus = entry.title === phrase ? 20 : Number(entry.title.startsWith(phrase)) * 4
      return { item: entry.item, score: scores.reduce((sum, score) => sum + score, bonus) }
    })
    .sort((a, b) => b.score - a.score)
    .map(({ item }) => item)
}

/** Splits `text` into its characters as a reader counts them, each with whether a word covers it. */
export function matchCharacters(text, words, { caseSensitive }) {
  const characters = (text.match(/\P{M}\p{M}*/gu) ?? []).map((text) => ({ text, matched: false }))
  const owners = []
  let folded = ''
  for (const character of characters) {
    folded += fold(character.text, caseSensitive)
    while (owners.length < folded.length) owners.push(character)
  }
  for (const word of words) {
    for (let at = folded.indexOf(word); at >= 0; at = folded.indexOf(word, at + 1)) {
      for (const character of owners.slice(at, at + word.length)) character.matched = true
    }
  }
  return characters
}

/** At most `length` of the characters, around the first match, with an ellipsis at each cut. */
export function excerptAround(characters, length) {
  if (length <= 0) return []
  const firstMatch = characters.findIndex(({ matched }) => matched)
  const earliest = firstMatch - Math.floor(length / 3)
  let start = Math.max(0, Math.min(earliest, characters.length - length))
  if (start > 0) {
    const lead = characters.slice(start - 1, firstMatch)
    start += Math.max(
      0,
      lead.findIndex(({ text }) => text === ' '),
    )
  }
  const ellipsis = (isCut) => (isCut ? [{ text: '…', matched: false }] : [])
  return [
    ...ellipsis(start > 0),
    ...characters.slice(start, start + length),
    ...ellipsis(start + length < characters.length),
  ]
}
