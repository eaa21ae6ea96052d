import type { Answer } from '../http/answer.js'
import { joinTexts } from '../long-text.js'

/**
 * Whoever frames a preview without an origin can neither read nor set its scroll position, so the
 * page does both. Links go nowhere, since the site's other pages may not be framed.
 */
const scriptFor = (top: number) => `<script>{
const go = () => scrollTo({ top: ${top}, behavior: 'instant' })
addEventListener('DOMContentLoaded', go)
addEventListener('load', go)
addEventListener('scroll', () => parent.postMessage({ aerieScrolled: scrollY }, '*'))
addEventListener('click', (event) => {
  if (event.target.closest('a[href]:not([href^="#"])')) event.preventDefault()
})
}</script>`

/** A previewed page for an editor's frame, if its address has `scrollTo`. Any other is left alone. */
export function forFrame(answer: Answer, url: string): Answer {
  const top = /[?&]scrollTo=(\d{1,9})(&|$)/.exec(url)?.[1]
  if (top === undefined || !answer.headers['content-type']?.startsWith('text/html')) return answer
  // A browser reads what follows the end of a page as the end of its body.
  return { ...answer, body: joinTexts([answer.body, scriptFor(Number(top))]) }
}
