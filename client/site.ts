/** What `aerie types` says of one collection. Files written by older releases must keep fitting. */
export interface CollectionTypes {
  /** An item without its body, and with ids in its reference fields. */
  item: object
  /** The HTML of its Markdown fields. */
  rendered: object
  /** The collection that each reference field points into, by dotted path. */
  references: object
  /** What a filter compares with, by dotted path. An `object` can only exist or not. */
  filters: object
}

export type SiteTypes<Site> = Record<keyof Site, CollectionTypes>

/** Not `keyof Site & string`, for which a compiler's message would not list the names. */
export type CollectionName<Site> = Extract<{ [Name in keyof Site]: Name }[keyof Site], string>

/** The collections whose items are pages of the site. */
export type RoutedName<Site extends SiteTypes<Site>> = {
  [Name in keyof Site]: Site[Name]['item'] extends { url: null } ? never : Name
}[keyof Site] &
  string

export type ReferenceName<
  Site extends SiteTypes<Site>,
  Name extends keyof Site,
> = Name extends unknown ? keyof Site[Name]['references'] & string : never
