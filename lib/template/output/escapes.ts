import { escapeHtml } from '../../html-escape.js'
import { COST, type Meter } from '../limits.js'

const HTML_SPECIAL = /[&<>"']/
const SCRIPT_SPECIAL = /[^\w .,:/\u0080-\u2027\u202a-\uffff-]/g
const CSS_SPECIAL = /[^\w .,:/#%\u0080-\uffff-]/g
const TAG_SPECIAL = /[\t\n\f\r =`]/g
const JSON_STRING_EVENT = /\\.|"/g

export const htmlReference = (character: string): string => `&#${character.charCodeAt(0)};`
export const cssSequence = (character: string): string =>
  `\\${character.charCodeAt(0).toString(16)} `
export const scriptSequence = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`

export function escapeText(text: string, meter: Meter): string {
  return HTML_SPECIAL.test(text) ? meter.escape(text, escapeHtml) : text
}

/** For text that is already HTML-escaped, and stands in a tag with no quotes round it. */
export function escapeInTag(text: string, meter: Meter): string {
  return meter.escape(text, (slice) => slice.replace(TAG_SPECIAL, htmlReference))
}

export function escapeCss(text: string, meter: Meter): string {
  return meter.escape(text, (slice) => slice.replace(CSS_SPECIAL, cssSequence))
}

/** Right inside any kind of JavaScript or JSON string, so the script need not be parsed. */
export function escapeScript(text: string, meter: Meter): string {
  return meter.escape(text, (slice) => slice.replace(SCRIPT_SPECIAL, scriptSequence))
}

/** Script-escapes the contents of the strings in a JSON text, which stays JSON. */
export function escapeJsonStrings(json: string, meter: Meter): string {
  let result = ''
  let copied = 0
  let isInString = false
  for (const { 0: event, index } of json.matchAll(JSON_STRING_EVENT)) {
    meter.spend(COST.call)
    if (event !== '"') continue
    const before = json.slice(copied, index)
    result += isInString ? escapeScript(JSON.parse(`"${before}"`) as string, meter) : before
    result += '"'
    meter.checkLength(result.length)
    copied = index + 1
    isInString = !isInString
  }
  return result + json.slice(copied)
}
