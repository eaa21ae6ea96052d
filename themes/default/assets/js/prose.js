/** Gives rendered Markdown what keyboards and screen readers miss in it. */
export function enhanceProse() {
  for (const box of document.querySelectorAll('.prose .task-list-item input')) {
    box.setAttribute('aria-label', box.checked ? 'Done' : 'To do')
  }

  for (const table of document.querySelectorAll('.prose table')) {
    const scroller = document.createElement('div')
    scroller.className = 'table-scroll'
    table.replaceWith(scroller)
    scroller.append(table)
  }

  // Only a block that scrolls is worth a stop of the Tab key.
  const blocks = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      if (target.scrollWidth > target.clientWidth) target.tabIndex = 0
      else target.removeAttribute('tabindex')
    }
  })
  for (const block of document.querySelectorAll('.prose pre, .table-scroll')) blocks.observe(block)
}
