export type {
  Breadcrumb,
  ChildPage,
  ListPage,
  MenuItem,
  Redirect,
  Route,
  SearchHit,
  Settings,
  Sibling,
  SiblingNavigation,
  SiteSummary,
  Term,
  TreeNode,
} from './answers.js'
export { type Client, createClient } from './client.js'
export type { Media, Site as DefaultSite } from './default-site.js'
export { AerieError, type ErrorDetail } from './error.js'
export type { BodyForm, FieldName, Heading, Item } from './item.js'
export type { Filter, Sort } from './query.js'
export type { ClientOptions, FetchOptions, RequestOptions } from './request.js'
export type { CollectionName, ReferenceName, SiteTypes } from './site.js'
