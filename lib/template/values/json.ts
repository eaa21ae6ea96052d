import { COST } from '../limits.js'
import { descend, toText } from './conversions.js'
import { charactersOf, isText, Mark, type Text, withMark } from './marked.js'
import type { Store } from './store.js'
import { type Container, isContainer, isList, type Value } from './value.js'

/** What an output tag makes of a value, before escaping. */
export function printedForm(value: Value, store: Store): Text {
  return isList(value) ? withMark(toJson(value, store), Mark.json) : toText(value, store)
}

/**
 * As `JSON.stringify`, but metered while it writes, since a small value with shared parts can have
 * a vast text. A value inside itself is `"[Circular]"`, and undefined by itself is `null`.
 */
export function toJson(root: Value, store: Store, indent = ''): string {
  const { meter } = store
  const ancestors = new Set<Container>()
  const parts: string[] = []
  let length = 0

  function emit(part: string): void {
    length += part.length
    meter.checkLength(length)
    meter.spend(COST.item + part.length)
    parts.push(part)
  }

  function write(value: Value, margin: string): void {
    if (isText(value)) return emit(quoted(charactersOf(value, meter)))
    if (!isContainer(value)) return emit(JSON.stringify(value ?? null))
    if (ancestors.has(value)) return emit('"[Circular]"')

    descend(ancestors, value)
    const inner = margin + indent
    let count = 0
    emit(isList(value) ? '[' : '{')
    if (isList(value)) {
      for (const item of store.items(value)) {
        emit(count++ === 0 ? inner : `,${inner}`)
        write(item, inner)
      }
    } else {
      for (const key of store.keys(value)) {
        const field = store.field(value, key)
        if (field === undefined) continue
        emit(`${count++ === 0 ? '' : ','}${inner}${quoted(key)}${indent === '' ? ':' : ': '}`)
        write(field, inner)
      }
    }
    emit((count === 0 ? '' : margin) + (isList(value) ? ']' : '}'))
    ancestors.delete(value)
  }

  function quoted(text: string): string {
    return `"${meter.escape(text, (slice) => JSON.stringify(slice).slice(1, -1))}"`
  }

  write(root, indent === '' ? '' : '\n')
  return parts.join('')
}
