import { Fault, quote } from '../errors.js'
import { COST } from '../limits.js'
import type { Statement } from '../syntax/tree.js'
import type { Store } from '../values/store.js'
import {
  describe,
  emptyFields,
  forbiddenKeyReason,
  isContainer,
  isForbiddenKey,
  type Value,
} from '../values/value.js'
import { compileExpression, compileKey, compileName } from './expressions.js'
import type { Render, Step } from './render.js'
import { UNKNOWN } from './scope.js'

export function compileAssignment(statement: Statement & { kind: 'set' }): Step {
  const { place, name } = statement
  const valueOf = compileExpression(statement.value)
  if (statement.keys.length === 0) {
    return (render) => {
      render.reach(place)
      render.scope.assign(name, valueOf(render))
    }
  }

  const rootOf = compileName(name, undefined)
  const keysOf = statement.keys.map(compileKey)
  return (render) => {
    render.reach(place)
    const keys = keysOf.map((keyOf) => keyOf(render))
    const value = valueOf(render)
    if (name !== 'this') assignInside(rootOf(render), name, keys, value, render.store)
    else if (render.loop) assignInside(render.loop.item, name, keys, value, render.store)
    else assignVariable(keys, value, render)
  }
}

/** Outside a loop, `this.a` is the variable `a`. */
function assignVariable([name = '', ...keys]: string[], value: Value, render: Render): void {
  const { scope, store } = render
  if (isForbiddenKey(name)) throw new Fault(forbiddenKeyReason(name))
  if (keys.length === 0) return scope.assign(name, value)
  const found = scope.find(name)
  const root = (found === UNKNOWN ? undefined : found) ?? newStep(store)
  if (root !== found) scope.assign(name, root)
  assignInside(root, name, keys, value, store)
}

function assignInside(root: Value, name: string, keys: string[], value: Value, store: Store): void {
  let target = root
  for (const [index, key] of keys.entries()) {
    if (!isContainer(target)) {
      const owner = quote(keys[index - 1] ?? name)
      throw new Fault(`${quote(key)} cannot be set inside ${owner}, which is ${describe(target)}.`)
    }
    const isLast = index === keys.length - 1
    const next = isLast ? value : (store.property(target, key) ?? newStep(store))
    // A step that exists is stored too, in case a getter would give another object next time.
    store.assign(target, key, next)
    target = next
  }
}

function newStep(store: Store): Value {
  store.meter.spend(COST.object)
  return emptyFields()
}
