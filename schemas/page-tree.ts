import { type Static, Type } from 'typebox'
import { DocumentSummary } from './document.js'

const textOrNull = (description: string) =>
  Type.Union([Type.String(), Type.Null()], { description })

export const PlacedPage = Type.Object(
  {
    ...DocumentSummary.properties,
    parent: textOrNull('The id of the custom page that it names as its parent, if there is one'),
    fault: textOrNull('Why it is orphaned, if it is'),
    hasFixedDate: Type.Boolean({ description: 'Its date is yet to come, so no move changes it' }),
  },
  { title: 'PlacedPage' },
)
export type PlacedPage = Static<typeof PlacedPage>

// One schema with two types: in a union, validation would turn a null into empty text.
const idOrNull = (description: string) =>
  Type.Unsafe<string | null>({ type: ['string', 'null'], description })

export const PageMove = Type.Object(
  {
    parent: Type.Optional(
      idOrNull('The id of its new parent, or null for the top. Absent: it stays'),
    ),
    before: Type.Optional(
      idOrNull('The id of the page to follow it, or null for the end. Absent: its date decides'),
    ),
    confirm: Type.Optional(
      Type.Array(Type.String(), { description: 'The ids of the pages that it may hide or reveal' }),
    ),
    dryRun: Type.Optional(Type.Boolean({ description: 'Report the move, and write nothing' })),
  },
  { title: 'PageMove' },
)
export type PageMove = Static<typeof PageMove>

export const VisibilityChange = Type.Object(
  {
    id: Type.String(),
    title: Type.String(),
    wasPublic: Type.Boolean(),
    isPublic: Type.Boolean(),
    publicFrom: textOrNull('When it will be public, if it now waits for a time'),
  },
  { title: 'VisibilityChange' },
)
export type VisibilityChange = Static<typeof VisibilityChange>

export const MoveReport = Type.Object(
  {
    url: Type.String({ description: 'Where the page is after the move' }),
    redated: Type.Array(Type.Object({ id: Type.String(), publishDate: textOrNull('As written') })),
    visibility: Type.Array(VisibilityChange),
  },
  { title: 'MoveReport' },
)
export type MoveReport = Static<typeof MoveReport>
