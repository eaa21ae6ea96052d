/**
 * For after a deed that may remove the control that has the focus. If it did, the focus goes to
 * what `find` gives, or else to the screen, so that the keyboard does not start again at the top.
 */
export function rescueFocus(find?: () => HTMLElement | null | undefined): void {
  // React has to render first, and a dialog that closes gives the focus back a frame later.
  setTimeout(() => {
    if (document.activeElement !== document.body) return
    const found = find?.()
    const target = found?.isConnected ? found : document.querySelector('main')
    target?.focus({ preventScroll: true })
  }, 100)
}
