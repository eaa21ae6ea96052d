import { createRequire } from 'node:module'
import type { SerializerSelector } from '@fastify/fast-json-stringify-compiler'
import type { FastifySchemaCompiler, FastifyServerOptions } from 'fastify'
import fp from 'fastify-plugin'
import { type TSchema, Type } from 'typebox'
import { Compile, type Validator } from 'typebox/compile'
import { Value } from 'typebox/value'

/** A body is never coerced. A URL holds only text, which is converted if its schema wants more. */
const compileValidator: FastifySchemaCompiler<TSchema> = ({ schema, httpPart }) => {
  let validator: Validator | undefined
  const wantsOnlyText =
    Type.IsObject(schema) && Object.values(schema.properties).every(Type.IsString)
  return (given) => {
    validator ??= Compile(schema)
    const value: unknown =
      httpPart === 'body' || wantsOnlyText ? given : Value.Convert(schema, given)
    return validator.Check(value) ? { value } : { error: validator.Errors(value) }
  }
}

const require = createRequire(import.meta.url)
const serializers = () =>
  (
    require('@fastify/fast-json-stringify-compiler') as {
      SerializerSelector: typeof SerializerSelector
    }
  ).SerializerSelector()

interface Alternatives {
  anyOf?: { type?: unknown }[]
}

/** The serializer would tell text from null with Ajv, which takes long to set up and to run. */
function asNullableText(_key: string, node: Alternatives | null): unknown {
  const [text, none, ...others] = Array.isArray(node?.anyOf) ? node.anyOf : []
  const isSuch = text?.type === 'string' && none?.type === 'null' && others.length === 0
  return isSuch ? { ...text, type: ['string', 'null'] } : node
}

const buildSerializer: ReturnType<typeof SerializerSelector> = (sharedSchemas, options) => {
  let compile: ReturnType<ReturnType<typeof SerializerSelector>> | undefined
  return (route) => {
    let serialize: ((answer: unknown) => string) | undefined
    function build() {
      const schema = JSON.parse(JSON.stringify(route.schema), asNullableText) as object
      return (compile ??= serializers()(sharedSchemas, options))({ ...route, schema })
    }
    return (answer) => (serialize ??= build())(answer)
  }
}

/** For a Fastify of our own. With no compilers named, it would load two that take 100 ms and go unused. */
export const schemaController = {
  compilersFactory: { buildSerializer, buildValidator: () => compileValidator },
} as unknown as FastifyServerOptions['schemaController']

/** Compiles each route's schemas when they are first used. All of them would take a third of a start. */
export default fp(
  async (app) => {
    app.setSchemaController({ compilersFactory: { buildSerializer } })
    app.setValidatorCompiler(compileValidator)
  },
  { name: 'schemas', fastify: '5.x' },
)
