/** Folds the menu away on a phone, and closes a submenu once the reader has left it. */
export function enhanceMenu() {
  const toggle = document.querySelector('.menu-toggle')
  const header = toggle.closest('header')
  const isOpen = () => toggle.getAttribute('aria-expanded') === 'true'
  const openSubmenu = () => header.querySelector('.submenu[open]')

  toggle.addEventListener('click', () => toggle.setAttribute('aria-expanded', String(!isOpen())))

  header.addEventListener('keydown', (event) => {
    if (event.key !== 'Escape' || event.defaultPrevented) return
    const submenu = openSubmenu()
    if (submenu) {
      submenu.open = false
      submenu.querySelector('summary').focus()
    } else if (isOpen()) {
      toggle.click()
      toggle.focus()
    }
  })

  // Not on focus itself: on a phone, closing would move the next link from under a finger.
  for (const type of ['click', 'keyup']) {
    document.addEventListener(type, ({ target }) => {
      const submenu = openSubmenu()
      if (submenu && !submenu.parentElement.contains(target)) submenu.open = false
    })
  }
}
