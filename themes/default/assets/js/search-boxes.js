import { initializeSearch } from './search.js'

/** The index's address is read from a link, which carries the site's sub-path if it has one. */
function indexLoader(form) {
  let items
  return async () => {
    if (items) return items
    const response = await fetch(form.querySelector('.search-index').href)
    if (!response.ok) throw new Error(`The search index answered ${response.status}`)
    items = (await response.json()).index
    return items
  }
}

function connectHeaderBox(form) {
  const input = form.elements.q
  const results = form.querySelector('.search-results')
  const loadIndex = indexLoader(form)
  const box = initializeSearch(input, results, loadIndex, {
    debounceDelay: 120,
    maxResults: 5,
    previewLength: 90,
  })

  // A site need not have a search page. The index lists it if it does.
  form.addEventListener('submit', async (event) => {
    event.preventDefault()
    await box.search()
    const items = await loadIndex().catch(() => [])
    if (items.some(({ path }) => path === form.getAttribute('action'))) form.submit()
    else results.querySelector('a')?.focus()
  })
}

function connectPageBox(form) {
  const input = form.elements.q
  const box = initializeSearch(input, form.querySelector('.search-results'), indexLoader(form), {
    debounceDelay: 120,
    maxResults: 50,
    closeOnLeave: false,
  })

  /** Keeps the query in the address, for a reload, a shared link and the Back button. */
  function rememberQuery() {
    const url = new URL(location.href)
    if (input.value) url.searchParams.set('q', input.value)
    else url.searchParams.delete('q')
    history.replaceState(null, '', url)
  }

  input.addEventListener('input', rememberQuery)
  form.addEventListener('submit', (event) => {
    event.preventDefault()
    box.search()
  })
  input.value ||= new URLSearchParams(location.search).get('q') ?? ''
  box.search()
}

export function connectSearchBoxes() {
  document.querySelectorAll('form.header-search').forEach(connectHeaderBox)
  document.querySelectorAll('form.page-search').forEach(connectPageBox)
}
