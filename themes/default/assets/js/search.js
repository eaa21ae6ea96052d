import { findItems, prepareIndex, wordsOf } from './search-matching.js'
import { describeCount, element, resultList } from './search-results.js'

const DEFAULTS = {
  minQueryLength: 2,
  debounceDelay: 250,
  maxResults: 20,
  previewLength: 150,
  highlightClass: 'highlight',
  caseSensitive: false,
  searchInContent: true,
  searchInTags: true,
  closeOnLeave: true,
}

/**
 * Shows in `results` the items of `index` that match what is typed in `input`.
 * `index` is the list of items, or a function that promises it and is called on first use.
 */
export function initializeSearch(input, results, index, given = {}) {
  const stated = Object.entries(given).filter(([, value]) => value !== undefined)
  const options = { ...DEFAULTS, ...Object.fromEntries(stated) }
  const container = results.querySelector('.search-results-inner') ?? results
  const listeners = new AbortController()
  const { signal } = listeners
  let entries
  let timer
  let latestSearch = 0

  // Outside `results`, because a screen reader ignores a live region that was hidden.
  const status = element('div', 'visually-hidden')
  status.setAttribute('role', 'status')
  results.before(status)

  async function loadEntries() {
    entries ??= (async () =>
      prepareIndex(typeof index === 'function' ? await index() : index, options))()
    try {
      return await entries
    } catch {
      // The next search tries again.
      entries = undefined
    }
  }

  function show(message, ...content) {
    container.replaceChildren(element('p', 'search-message', message), ...content)
    status.textContent = message
    results.hidden = false
    results.style.display = 'block'
  }

  function close() {
    clearTimeout(timer)
    latestSearch++
    container.replaceChildren()
    status.textContent = ''
    results.hidden = true
    results.style.display = 'none'
  }

  async function search() {
    if (signal.aborted) return
    clearTimeout(timer)
    const query = input.value.trim()
    const words = wordsOf(query, options)
    if (!words.length || [...query].length < options.minQueryLength) return close()
    const thisSearch = ++latestSearch
    const loaded = await loadEntries()
    if (thisSearch !== latestSearch) return
    if (!loaded) return show('Search is not available just now. Please try again.')
    const found = findItems(loaded, words)
    const best = found.slice(0, options.maxResults)
    const message = describeCount(best.length, found.length, query)
    show(message, best.length ? resultList(best, words, options) : '')
  }

  async function onKey(event) {
    if (event.isComposing) return
    if (event.key === 'Escape' && !results.hidden) {
      event.preventDefault()
      input.focus()
      close()
    } else if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      event.preventDefault()
      if (results.hidden) await search()
      const stops = [input, ...container.querySelectorAll('a')]
      const step = event.key === 'ArrowDown' ? 1 : -1
      stops.at((stops.indexOf(event.target) + step) % stops.length).focus()
    }
  }

  function onInput() {
    clearTimeout(timer)
    timer = setTimeout(search, options.debounceDelay)
  }

  function closeIfOutside({ target }) {
    if (target !== input && !results.contains(target)) close()
  }

  input.addEventListener('focus', loadEntries, { signal })
  input.addEventListener('input', onInput, { signal })
  input.addEventListener('keydown', onKey, { signal })
  results.addEventListener('keydown', onKey, { signal })
  if (options.closeOnLeave) {
    input.addEventListener('click', search, { signal })
    document.addEventListener('click', closeIfOutside, { signal })
    document.addEventListener('focusin', closeIfOutside, { signal })
  }
  close()

  return {
    /** Searches at once for what the input holds. */
    search,
    destroy() {
      listeners.abort()
      close()
      status.remove()
    },
  }
}
