import { operationsIn } from '../openapi/support.js'

/** What an OpenAPI description offers to callers, and what it demands of them, a sentence each. */
function factsOf(description) {
  const [offers, demands] = [new Set(), new Set()]
  const resolve = ($ref) =>
    $ref
      .split('/')
      .slice(1)
      .reduce((at, key) => at[key], description)

  function visit(schema, place, isSent, seen = []) {
    if (schema?.$ref) {
      if (!seen.includes(schema.$ref))
        visit(resolve(schema.$ref), place, isSent, [...seen, schema.$ref])
      return
    }
    if (typeof schema !== 'object') return
    const { type = [], properties = {}, required = [], anyOf = [], oneOf = [], allOf = [] } = schema
    for (const name of [type].flat()) offers.add(`${place} can be ${name}`)
    for (const value of schema.enum ?? ('const' in schema ? [schema.const] : [])) {
      offers.add(`${place} can be ${JSON.stringify(value)}`)
    }
    for (const name of required) (isSent ? demands : offers).add(`${place} always has ${name}`)
    for (const [name, inner] of Object.entries(properties)) {
      offers.add(`${place} has ${name}`)
      visit(inner, `${place}.${name}`, isSent, seen)
    }
    visit(schema.items, `${place}[]`, isSent, seen)
    for (const inner of [...anyOf, ...oneOf, ...allOf]) visit(inner, place, isSent, seen)
  }

  function visitMessage(message, place, isSent) {
    const { content = {}, headers = {} } = message.$ref ? resolve(message.$ref) : message
    for (const name of Object.keys(headers)) offers.add(`${place} has the header ${name}`)
    for (const [type, { schema }] of Object.entries(content))
      visit(schema, `${place} ${type}`, isSent)
  }

  for (const { method, path, operationId, ...operation } of operationsIn(description)) {
    const route = `${method} ${path}`
    offers.add(route).add(`${route} is called ${operationId}`)
    for (const each of operation.parameters ?? []) {
      const { name, required, schema, in: part } = each.$ref ? resolve(each.$ref) : each
      offers.add(`${route} ${part} has ${name}`)
      if (required) demands.add(`${route} ${part} always has ${name}`)
      visit(schema, `${route} ${part}.${name}`, true)
    }
    visitMessage(operation.requestBody ?? {}, `${route} body`, true)
    for (const [status, answer] of Object.entries(operation.responses)) {
      offers.add(`${route} answers ${status}`)
      visitMessage(answer, `${route} ${status}`, false)
    }
  }
  for (const name of Object.keys(description.components.schemas)) offers.add(`the schema ${name}`)
  return { offers, demands }
}

/** How `now` would break a program that was written against `released`. */
export function breaksBetween(released, now) {
  const [before, after] = [factsOf(released), factsOf(now)]
  // What is new may demand what it likes.
  const wasThere = (demand) => {
    const place = demand.split(' always has ')[0]
    const isParameter = / (path|query|header)$/.test(place)
    return before.offers.has(isParameter ? place.replace(/ \w+$/, '') : `${place} can be object`)
  }
  return [
    ...[...before.offers].filter((fact) => !after.offers.has(fact)).map((fact) => `Gone: ${fact}`),
    ...[...after.demands]
      .filter((fact) => !before.demands.has(fact) && wasThere(fact))
      .map((fact) => `Now demanded: ${fact}`),
  ]
}
