import { Type } from 'typebox'

export type Json = string | number | boolean | null | Json[] | JsonObject
export interface JsonObject {
  [key: string]: Json
}

export const Json = Type.Unsafe<Json>({})
export const JsonObject = Type.Unsafe<JsonObject>({ type: 'object', additionalProperties: true })
