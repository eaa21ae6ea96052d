import { Ajv2020 } from 'ajv/dist/2020.js'
import addFormats from 'ajv-formats'

export const descriptionOf = async (site, basePath = '') =>
  (await site.visit(`${basePath}/api/openapi.json`)).json()

/** Each operation, with its `method` in upper case and its `path`. */
export function operationsIn({ paths }) {
  return Object.entries(paths).flatMap(([path, byMethod]) =>
    Object.entries(byMethod).map(([method, operation]) => {
      return { ...operation, method: method.toUpperCase(), path }
    }),
  )
}

export function urlOf({ path }, params = {}, query = {}) {
  const filled = path.replace(/\{(\w+)\}/g, (_match, name) => encodeURI(params[name] ?? '1'))
  const search = new URLSearchParams(query).toString()
  return search ? `${filled}?${search}` : filled
}

/** Gives `faultsIn(value, schema)`, for a schema of the description or the name of a component. */
export function validatorFor({ components }) {
  const ajv = addFormats(new Ajv2020({ strictTypes: false, inlineRefs: false }))
  ajv.addKeyword('components').addSchema({ $id: 'api', components })
  const compiled = new Map()

  return function faultsIn(value, schema) {
    const whole = typeof schema === 'string' ? { $ref: `#/components/schemas/${schema}` } : schema
    const text = JSON.stringify(whole).replaceAll('"#/components/', '"api#/components/')
    if (!compiled.has(text)) compiled.set(text, ajv.compile(JSON.parse(text)))
    const validate = compiled.get(text)
    return validate(value) ? [] : validate.errors.map((e) => `${e.instancePath} ${e.message}`)
  }
}
