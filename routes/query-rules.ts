import type { FastifyInstance } from 'fastify'
import type { QueryRules } from '../lib/query/parameters.js'

export function queryRulesOf({ config, documents }: FastifyInstance): QueryRules {
  return { ...config.limits, timezone: documents.timezone }
}
