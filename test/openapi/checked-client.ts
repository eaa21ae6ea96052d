import { descriptionOf, operationsIn, urlOf, validatorFor } from './support.js'

/** Calls operations by their ids, and holds each exchange against the description. */
export async function checkedClient(site) {
  const description = await descriptionOf(site)
  const faultsIn = validatorFor(description)
  const operations = operationsIn(description)
  const succeeded = new Set()

  function faultsInAnswer({ responses }, response) {
    const { statusCode, headers } = response
    const described = responses[statusCode] ?? responses[`${String(statusCode)[0]}XX`]
    if (!described) return ['the status is not described']
    const lacking = Object.keys(described.headers ?? {}).filter(
      (name) => !headers[name.toLowerCase()],
    )
    if (lacking.length > 0) return [`it lacks ${lacking.join()}`]
    if (!described.content) return response.body === '' ? [] : ['it has a body']
    const media =
      described.content[headers['content-type'].split(';')[0]] ?? described.content['*/*']
    if (!media) return [`${headers['content-type']} is not described`]
    return media.schema ? faultsIn(response.json(), media.schema) : []
  }

  /** What the server took, the description must allow. */
  function faultsInRequest({ parameters = [], requestBody }, { query = {}, headers = {}, body }) {
    const schemaOf = (name) => parameters.find((each) => each.name === name)?.schema
    const sent = Object.entries({ ...query, ...headers }).filter(
      ([name]) => name !== 'content-type',
    )
    const faults = sent.flatMap(([name, value]) => {
      const [, field, operator] = /^filter\[(.*?)\](?:\[(.*)\])?/.exec(name) ?? []
      const schema = schemaOf(field ? 'filter' : name)
      if (!schema) return `${name} is not described`
      return faultsIn(field ? { [field]: operator ? { [operator]: value } : value } : value, schema)
    })
    if (body === undefined) return requestBody?.required ? ['it needs a body'] : faults
    if (Buffer.isBuffer(body))
      return requestBody.content['multipart/form-data'] ? faults : ['no form']
    return [...faults, ...faultsIn(body, requestBody.content['application/json'].schema)]
  }

  /** `status` is the one to expect: by default any success, and `'any'` for whatever comes. */
  async function call(t, id, request = {}) {
    const { params, query, body, status, ...options } = request
    const operation = operations.find(({ operationId }) => operationId === id)
    const response = await site.request(
      operation.method,
      urlOf(operation, params, query),
      body,
      options,
    )
    const { statusCode } = response
    const faults = faultsInAnswer(operation, response)
    if (statusCode < 300 && status !== 'any') {
      succeeded.add(id)
      faults.push(...faultsInRequest(operation, request))
    }
    const isExpected = status ? [statusCode, 'any'].includes(status) : statusCode < 300
    if (!isExpected) faults.push(`unexpected: ${response.body.slice(0, 200)}`)
    t.strictSame(faults, [], `${id} ${statusCode}`)
    const isJson = response.body && response.headers['content-type']?.includes('json')
    return { ...(isJson && response.json()), etag: response.headers.etag }
  }

  const untried = () =>
    operations.map(({ operationId }) => operationId).filter((id) => !succeeded.has(id))
  return { operations, call, untried }
}
