import { BUILT_IN, type Collection } from '../collections.js'
import type { Route } from './types.js'

/** One of the paths at which a route answers. */
export interface Placed {
  route: Route
  /** In OpenAPI's notation. */
  path: string
  /** Set if the path is one collection's own. */
  collection?: Collection
}

/** An escaped colon, a parameter with or without a pattern, or the wildcard. */
const ROUTER_SYNTAX = /::|:([^/:.(?-]+)(?:\((?:\\.|[^\\()]|\((?:\\.|[^\\()])*\))*\))?|\*$/g

function toTemplates({ url, schema }: Route): string[] {
  const template = url.replace(ROUTER_SYNTAX, (match, name?: string) =>
    match === '::' ? ':' : `{${name ?? schema.openapi?.wildcard ?? 'wildcard'}}`,
  )
  // OpenAPI has no optional part of a path.
  const [, without, last] = /^(.*)(\/\{[^/]+\})\?$/.exec(template) ?? []
  return last ? [`${without ?? ''}${last}`, without || '/'] : [template]
}

export const parametersIn = (path: string): string[] => path.match(/(?<=\{)[^}]+/g) ?? []

export function placeRoute(route: Route, collections: Collection[]): Placed[] {
  return toTemplates(route).flatMap((path) => {
    const [, area = '', below] = /^\/api\/([^/]+)(\/\{collection\})?/.exec(path) ?? []
    const isBuiltIn = (name: string) => BUILT_IN.some((each) => each.name === name)
    if (isBuiltIn(area)) {
      return { route, path, collection: collections.find(({ name }) => name === area) }
    }
    if (!below || !['content', 'collections'].includes(area)) return { route, path }
    // Posts and pages are managed at paths of their own.
    const own = collections
      .filter(({ name }) => area === 'content' || !isBuiltIn(name))
      .map((collection) => {
        return { route, path: path.replace('{collection}', collection.name), collection }
      })
    return [{ route, path }, ...own]
  })
}
