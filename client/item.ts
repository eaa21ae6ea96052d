// The type of an item, worked out from `fields`, `body` and `include` as the server works out the item.
import type { FirstKey, PathBelow, PathsIn, PickPaths } from './paths.js'
import type { SiteTypes } from './site.js'

export interface Heading {
  depth: number
  /** The `id` of its element in `html`. */
  id: string
  text: string
}

interface Body {
  /** The body as Markdown. */
  content: string
  /** The body as HTML. */
  html: string
  headings: Heading[]
}

interface KeysOfBody {
  none: never
  markdown: 'content'
  html: 'html' | 'headings'
}

export type BodyForm = keyof KeysOfBody

/** What `fields` may name. Once `body` is given, it alone decides which form can be had. */
export type FieldName<
  Site extends SiteTypes<Site>,
  Name extends keyof Site,
  Form extends BodyForm = never,
  Include = never,
> = Name extends unknown
  ? | PathsIn<WithIncluded<Site, Name, Include>>
    | (keyof Site[Name]['rendered'] & string)
    | KeysOfBody[OrElse<Form, BodyForm>]
  : never

/** An item of the collection `Name`, with its body in `Form` and the references `Include` resolved. */
export type Item<
  Site extends SiteTypes<Site>,
  Name extends keyof Site,
  Form extends BodyForm = 'none',
  Include = never,
> = Name extends unknown
  ? Form extends unknown
    ? Merged<
        WithIncluded<Site, Name, Include> &
          Pick<Body, KeysOfBody[Form]> &
          (Form extends 'html' ? Site[Name]['rendered'] : unknown)
      >
    : never
  : never

/** The item that a query asks for. An option that was left out is `never`. */
export type AskedItem<
  Site extends SiteTypes<Site>,
  Name extends keyof Site,
  Field,
  Form extends BodyForm,
  Include,
  UsualForm extends BodyForm,
> = [Field] extends [never]
  ? Item<Site, Name, OrElse<Form, UsualForm>, Include>
  : NarrowedItem<Site, Name, Field, OrElse<Form, 'none'>, Include>

/** `fields` need not repeat what `body` and `include` ask for, but may take a part of the body. */
type NarrowedItem<
  Site extends SiteTypes<Site>,
  Name extends keyof Site,
  Field,
  Form extends BodyForm,
  Include,
> = Name extends unknown
  ? Form extends unknown
    ? PickPaths<
        WithIncluded<Site, Name, Include> & Body & Site[Name]['rendered'],
        Field | WholeOf<Include, Field> | OrElse<Field & KeysOfBody[Form], KeysOfBody[Form]>
      >
    : never
  : never

/** The included references of which `fields` names no part. */
type WholeOf<Include, Field> = Include extends unknown
  ? [PathBelow<Field, Include>] extends [never]
    ? Include
    : never
  : never

type WithIncluded<Site extends SiteTypes<Site>, Name extends keyof Site, Include> = Resolved<
  Site[Name]['item'],
  {
    [Path in keyof Site[Name]['references'] & Include]: Site[Site[Name]['references'][Path] &
      keyof Site]['item']
  }
>

/** `Value` with items for ids. `Targets` gives the item for each dotted path. */
type Resolved<Value, Targets> = [keyof Targets] extends [never]
  ? Value
  : Value extends readonly (infer Element)[]
    ? Resolved<Element, Targets>[]
    : Value extends object
      ? {
          [Key in keyof Value]: Key extends keyof Targets
            ? Referenced<Value[Key], Targets[Key]>
            : Key extends FirstKey<keyof Targets>
              ? Resolved<Value[Key], { [P in keyof Targets as PathBelow<P, Key>]: Targets[P] }>
              : Value[Key]
        }
      : Value

/** A hidden target drops out of a list, and is null anywhere else. */
type Referenced<Ids, Target> = Ids extends readonly (infer Id)[]
  ? NonNullable<Referenced<Id, Target>>[]
  : Ids extends string
    ? Target | null
    : Ids

type OrElse<Given, Fallback> = [Given] extends [never] ? Fallback : Given

/** One object for an intersection, so that editors and messages show its fields. */
type Merged<Parts> = Parts extends object ? { [Key in keyof Parts]: Parts[Key] } : never
