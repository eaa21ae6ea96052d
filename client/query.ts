import type { RequestOptions } from './request.js'
import type { SiteTypes } from './site.js'

/** A list stands for one filter each: `{ eq: ['a', 'b'] }` on `tags` asks for both. */
type Each<Value> = Value | readonly Value[]

interface Presence {
  /** Null and an empty list do not exist. */
  exists?: boolean | undefined
}

interface Equality<Value> extends Presence {
  /** On a list, "holds". */
  eq?: Each<Value> | undefined
  ne?: Each<Value> | undefined
  /** One of these. */
  in?: readonly Value[] | undefined
}

interface Comparison<Value> extends Equality<Value> {
  gt?: Value | undefined
  gte?: Value | undefined
  lt?: Value | undefined
  lte?: Value | undefined
}

interface TextComparison extends Comparison<string> {
  /** Part of the text, in any case. */
  contains?: Each<string> | undefined
}

/** A bare value means `eq`. */
type Condition<Value> = [Value] extends [Date]
  ? Date | string | Comparison<Date | string>
  : [Value] extends [object]
    ? Presence
    : [Value] extends [number]
      ? number | Comparison<number>
      : string extends Value
        ? string | TextComparison
        : Value | Equality<Value>

/** Every object has a `constructor` and the like, which must not count as a filter on such a field. */
type Inherited<Path> = (typeof Object.prototype)[Path & keyof typeof Object.prototype]

type Conditions<Values> = {
  [Path in keyof Values]?: Condition<Values[Path]> | Inherited<Path> | undefined
}

/** Conditions by dotted path, all of which must hold. One that is undefined is left out. */
export type Filter<Site extends SiteTypes<Site>, Name extends keyof Site> = Conditions<
  Site[Name]['filters']
>

type SortablePath<Values> = {
  [Path in keyof Values & string]: Values[Path] extends string | number | boolean | Date
    ? Path
    : never
}[keyof Values & string]

/** A field to sort by, with `-` to descend. */
export type Sort<
  Site extends SiteTypes<Site>,
  Name extends keyof Site,
> = `${'' | '-'}${SortablePath<Site[Name]['filters']>}`

export interface Paging {
  /** 10 by default, and at most 100 unless the server allows more. */
  limit?: number | undefined
  /** From 1. */
  page?: number | undefined
  /** In place of `page`: the `nextCursor` of the page before. */
  cursor?: string | null | undefined
}

export interface ItemQuery<Field, Form, Include> extends RequestOptions {
  /** Only these fields, and whatever `body` and `include` ask for. */
  fields?: readonly Field[] | undefined
  /** `markdown` adds `content`. `html` adds `html`, `headings` and the HTML of Markdown fields. */
  body?: Form | undefined
  /** Reference fields whose ids become items. */
  include?: readonly Include[] | undefined
}

interface CollectionQuery<Where, Order, Field, Form, Include> extends ItemQuery<
  Field,
  Form,
  Include
> {
  filter?: Where | undefined
  /** `-publishDate` by default. */
  sort?: Order | readonly Order[] | undefined
}

export interface ListQuery<Where, Order, Field, Form, Include>
  extends CollectionQuery<Where, Order, Field, Form, Include>, Paging {}

export interface IterateQuery<Where, Order, Field, Form, Include> extends CollectionQuery<
  Where,
  Order,
  Field,
  Form,
  Include
> {
  /** How many items one request fetches: 100 by default. */
  pageSize?: number | undefined
}

export interface SearchQuery<Name> extends Paging, RequestOptions {
  /** Search only this collection. */
  collection?: Name | undefined
}
