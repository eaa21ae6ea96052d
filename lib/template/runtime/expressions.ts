import { Fault } from '../errors.js'
import { FilterFault } from '../filters/filter.js'
import { FILTERS, unknownFilterReason } from '../filters/index.js'
import { COST } from '../limits.js'
import type { Expression, FilterCall, Operator } from '../syntax/tree.js'
import { toKey, toNumber } from '../values/conversions.js'
import { isText, lengthOf, Mark, withMark } from '../values/marked.js'
import { OPERATIONS } from '../values/operators.js'
import { emptyFields, isForbiddenKey, type Value } from '../values/value.js'
import type { Render } from './render.js'
import { UNKNOWN } from './scope.js'

export type Evaluate = (render: Render) => Value
/** Takes the value on its left one operator, property or filter further. */
type Stage = (value: Value, render: Render) => Value

export function compileExpression(expression: Expression): Evaluate {
  switch (expression.kind) {
    case 'literal': {
      const { value } = expression
      const constant = typeof value === 'string' ? withMark(value, Mark.raw) : value
      return () => constant
    }
    case 'name':
      return compileName(expression.name, '')
    case 'this':
      return ({ loop, scope }) => (loop ? loop.item : scope.toFields())
    case '@index':
      return ({ loop }) => loop?.index
    case '@key':
      return ({ loop }) => loop && (loop.key ?? String(loop.index))
    case 'array':
      return compileArray(expression.items)
    case 'object':
      return compileObject(expression.entries)
    case 'member':
      return compileMember(expression.of, expression.keys)
    case 'not': {
      const operand = compileExpression(expression.operand)
      return (render) => !operand(render)
    }
    case 'negate': {
      const operand = compileExpression(expression.operand)
      return (render) => -toNumber(operand(render), render.store)
    }
    case 'choice': {
      const test = compileExpression(expression.test)
      const then = compileExpression(expression.then)
      const otherwise = compileExpression(expression.otherwise)
      return (render) => (test(render) ? then(render) : otherwise(render))
    }
    case 'chain':
      return pipe(compileExpression(expression.first), expression.rest.map(compileOperation))
    case 'filtered':
      return pipe(compileExpression(expression.input), expression.filters.map(compileFilter))
  }
}

export function compileName(name: string, ifUnknown: Value): Evaluate {
  if (isForbiddenKey(name)) return () => ifUnknown
  return (render) => {
    const found = render.find(name)
    return found === UNKNOWN ? ifUnknown : found
  }
}

export function compileKey(key: Expression): (render: Render) => string {
  if (key.kind === 'literal') {
    const constant = String(key.value)
    return () => constant
  }
  const evaluate = compileExpression(key)
  return (render) => toKey(evaluate(render), render.store)
}

function pipe(first: Evaluate, stages: Stage[]): Evaluate {
  return (render) => {
    let value = first(render)
    for (const stage of stages) value = stage(value, render)
    return value
  }
}

function compileArray(expressions: Expression[]): (render: Render) => Value[] {
  const items = expressions.map(compileExpression)
  return (render) => {
    render.meter.spend(COST.allocation)
    return items.map((item) => item(render))
  }
}

function compileObject(expressions: [string, Expression][]): Evaluate {
  const entries = expressions.map(([key, value]) => ({ key, value: compileExpression(value) }))
  return (render) => {
    render.meter.spend(COST.object + entries.length * COST.allocation)
    const fields = emptyFields()
    for (const { key, value } of entries) fields[key] = value(render)
    return fields
  }
}

function compileMember(of: Expression, [first, ...rest]: Expression[]): Evaluate {
  if (!first) return compileExpression(of)
  if (of.kind !== 'this') {
    // An unknown name is the empty string, but has not even a length.
    const owner = of.kind === 'name' ? compileName(of.name, undefined) : compileExpression(of)
    return pipe(owner, [first, ...rest].map(compileProperty))
  }

  // Outside a loop this asks for one variable, which needs no object of them all.
  const keyOf = compileKey(first)
  return pipe((render) => {
    const key = keyOf(render)
    if (render.loop) return render.store.property(render.loop.item, key)
    const found = isForbiddenKey(key) ? UNKNOWN : render.scope.find(key)
    return found === UNKNOWN ? undefined : found
  }, rest.map(compileProperty))
}

function compileProperty(key: Expression): Stage {
  const keyOf = compileKey(key)
  return (value, render) => render.store.property(value, keyOf(render))
}

function compileOperation({
  operator,
  operand,
}: {
  operator: Operator
  operand: Expression
}): Stage {
  const right = compileExpression(operand)
  if (operator === '&&') return (left, render) => left && right(render)
  if (operator === '||') return (left, render) => left || right(render)
  const operation = OPERATIONS[operator]
  return (left, render) => operation(left, right(render), render.store)
}

function compileFilter({ name, args }: FilterCall): Stage {
  const filter = FILTERS.get(name)
  const argumentsOf = args.map(compileExpression)
  return (input, render) => {
    if (!filter) throw new Fault(unknownFilterReason(name))
    render.meter.spend(COST.call)
    const values = argumentsOf.map((argument) => argument(render))
    try {
      const result = filter(input, values, render)
      if (isText(result)) render.meter.checkLength(lengthOf(result))
      return result
    } catch (error) {
      throw error instanceof FilterFault ? new Fault(`The filter ${name} ${error.message}`) : error
    }
  }
}
