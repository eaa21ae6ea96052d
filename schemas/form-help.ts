import { type Static, type TSchema, Type } from 'typebox'

// What a form asks before it saves a document.

const OrNull = <Value extends TSchema>(value: Value, description?: string) =>
  Type.Union([value, Type.Null()], { description })

export const DEFAULT_CHOICES = 50

export const ChoiceQuery = Type.Object({
  search: Type.Optional(Type.String({ description: 'Part of a name, in any case' })),
  limit: Type.Optional(
    Type.Integer({ minimum: 1, maximum: 1000, description: `Default: ${DEFAULT_CHOICES}` }),
  ),
})

export const TermCount = Type.Object(
  {
    name: Type.String(),
    count: Type.Integer({ description: 'The documents that use it, drafts included' }),
  },
  { title: 'UsedTerm' },
)
export type TermCount = Static<typeof TermCount>

const Subject = {
  id: Type.Optional(Type.String({ description: 'Left out for a new document' })),
  slug: Type.Optional(Type.String()),
}

export const PlacementQuery = Type.Object({
  ...Subject,
  pageType: Type.Optional(Type.Enum(['normal', 'custom'])),
  parentPage: Type.Optional(
    Type.String({ description: "The parent's slug. A `pageType` without it means no parent" }),
  ),
})
export type PlacementQuery = Static<typeof PlacementQuery>

export const Placement = Type.Object(
  {
    url: OrNull(Type.String()),
    template: OrNull(Type.String(), 'The first of `candidates` that the active theme has'),
    candidates: Type.Array(Type.String()),
    lendsTo: OrNull(
      Type.Enum(['home', 'category', 'tag']),
      'The pages to which it only lends its text',
    ),
    followers: Type.Integer({ description: 'The pages below it whose address would change' }),
    problem: OrNull(
      Type.Object({ field: Type.String(), message: Type.String() }),
      'Why a save would be refused',
    ),
  },
  { title: 'Placement' },
)
export type Placement = Static<typeof Placement>

export const ParentQuery = Type.Object({ ...Subject, ...ChoiceQuery.properties })

export const Parent = Type.Object(
  {
    id: Type.String(),
    title: Type.String(),
    slug: Type.String(),
    url: Type.String(),
  },
  { title: 'Parent' },
)
export type Parent = Static<typeof Parent>

export const DateQuery = Type.Object({ text: Type.String() })

export const DateMeaning = Type.Object(
  {
    time: OrNull(Type.String({ format: 'date-time' })),
    problem: OrNull(Type.String(), 'Why it cannot be read'),
  },
  { title: 'DateMeaning' },
)
export type DateMeaning = Static<typeof DateMeaning>
