import type { Content, Parameter, Response } from '../types.js'
import { type Call, curlFor, type Resolve } from './curl.js'
import { type Html, joined, markup, prose } from './html.js'
import { fieldsOf, rowOf, typeOf } from './schema-html.js'

function parameterHtml({ required, in: place, ...parameter }: Parameter): Html {
  return rowOf({ ...parameter, remark: required ? `${place}, required` : place })
}

function typesIn(content: Content = {}): Html {
  const types = Object.entries(content).map(([type, { schema }]) =>
    schema && type === 'application/json' ? typeOf(schema) : markup`${type}`,
  )
  return markup`<span class="type">${joined(types, ', ')}</span>`
}

const schemasIn = (content: Content = {}) =>
  Object.values(content).flatMap(({ schema }) => schema ?? [])

function answerHtml([status, { description, headers = {}, content }]: [string, Response]): Html {
  const sent = Object.entries(headers).map(
    ([name, header]) =>
      markup`<p class="note">Header <code>${name}</code>: ${prose(header.description)}</p>`,
  )
  return markup`<li><p><b class="s${status.charAt(0)}">${status}</b> ${prose(description)} ${typesIn(content)}</p>
${sent}${schemasIn(content).map(fieldsOf)}</li>`
}

export function operationHtml(call: Call, baseUrl: string, resolve: Resolve): Html {
  const { method, path, operation } = call
  const { operationId, summary, description = '', parameters, requestBody, responses } = operation
  const segments = path.split(/(?=\/)/).map((segment) => markup`${segment}<wbr>`)
  const asked = [
    parameters &&
      markup`<h3>Parameters</h3><ul class="fields">${parameters.map(parameterHtml)}</ul>`,
    requestBody &&
      markup`<h3>Body ${typesIn(requestBody.content)}</h3>${schemasIn(requestBody.content).map(resolve).map(fieldsOf)}`,
  ]
  return markup`<details id="op-${operationId}" data-words="${method} ${path} ${operationId} ${summary}">
<summary><b class="method ${method}">${method.toUpperCase()}</b> <code>${segments}</code>
<span>${operation.deprecated && 'Deprecated. '}${prose(summary)}</span></summary>
<div class="inside">${description.split('\n\n').map((text) => markup`<p>${prose(text)}</p>`)}
<div class="curl"><pre>${curlFor(call, baseUrl, resolve)}</pre><button type="button" hidden>Copy</button></div>
${asked}<h3>Answers</h3><ul class="fields">${Object.entries(responses).map(answerHtml)}</ul>
<a class="self" href="#op-${operationId}">${operationId}</a></div></details>`
}
