/** Filters the page, opens what a link points at, and copies commands. */
export const SCRIPT = `
const filter = document.querySelector('input')
const links = document.querySelectorAll('nav a')

function applyFilter() {
  const words = filter.value.toLowerCase().split(/\\s+/).filter(Boolean)
  let total = 0
  document.querySelectorAll('section').forEach((section, index) => {
    let count = 0
    for (const entry of section.querySelectorAll('details')) {
      const text = (section.firstChild.textContent + ' ' + entry.dataset.words).toLowerCase()
      entry.hidden = !words.every((word) => text.includes(word))
      if (!entry.hidden) count++
    }
    section.hidden = links[index].hidden = count === 0
    links[index].lastChild.textContent = count
    total += count
  })
  const found = total === 0 ? 'Nothing matches. Try fewer words.' : total + ' found'
  document.querySelector('[role=status]').textContent = words.length > 0 ? found : ''
  document.querySelector('.introduction').hidden = words.length > 0
}

function reveal(hash) {
  const target = document.getElementById(decodeURIComponent(hash.slice(1)))
  if (target?.tagName !== 'DETAILS') return
  if (target.hidden) {
    filter.value = ''
    applyFilter()
  }
  target.open = true
  target.scrollIntoView()
}

async function copy(button) {
  const command = button.previousElementSibling
  try {
    await navigator.clipboard.writeText(command.textContent)
    button.textContent = 'Copied'
  } catch {
    // A page that came over plain HTTP has no clipboard.
    getSelection().selectAllChildren(command)
    button.textContent = 'Selected'
  }
  setTimeout(() => (button.textContent = 'Copy'), 2000)
}

for (const control of document.querySelectorAll('input, button')) control.hidden = false
filter.addEventListener('input', () => {
  applyFilter()
  scrollTo(0, 0)
})
addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target === filter) return
  event.preventDefault()
  filter.focus()
})
addEventListener('click', ({ target }) => {
  if (target.matches('button')) copy(target)
  else if (target.hash === location.hash) reveal(target.hash)
})
addEventListener('hashchange', () => reveal(location.hash))
reveal(location.hash)
`
