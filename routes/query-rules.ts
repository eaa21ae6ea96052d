import type { FastifyInstance } from 'fastify'
import type { QueryRules } from '../lib/query/parameters.js'

export function queryRulesOf({ config, documents }: FastifyInstance): QueryRules {
  const { queryItems, queryFilters, searchCharacters } = config.limits
  return { queryItems, queryFilters, searchCharacters, timezone: documents.timezone }
}
