import { SerializerSelector } from '@fastify/fast-json-stringify-compiler'
import type { FastifySchemaCompiler } from 'fastify'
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

const buildSerializer: ReturnType<typeof SerializerSelector> = (sharedSchemas, options) => {
  const compile = SerializerSelector()(sharedSchemas, options)
  return (route) => {
    let serialize: ReturnType<typeof compile> | undefined
    return (answer) => (serialize ??= compile(route))(answer)
  }
}

/** Compiles each route's schemas when they are first used. All of them would take a third of a start. */
export default fp(
  async (app) => {
    app.setSchemaController({ compilersFactory: { buildSerializer } })
    app.setValidatorCompiler(compileValidator)
  },
  { name: 'schemas', fastify: '5.x' },
)
