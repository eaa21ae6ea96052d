import { Type } from 'typebox'
import { Open, Outlined } from './described.js'
import { Json } from './json.js'

const text = Type.String()

const shown = {
  ...{ siteTitle: text, siteDescription: text, siteUrl: text, siteLogo: Json, siteIcon: Json },
  postsPerPage: Type.Integer(),
  timezone: Type.String({ examples: ['Europe/Lisbon'] }),
  ...{ rssSiteLanguage: text, rssCopyright: text },
}

export const PublicSettings = Outlined(() => Open(shown, { title: 'PublicSettings' }))

export const Settings = Outlined(() =>
  Open(
    {
      ...shown,
      postsPerPage: Type.Union([Type.Number(), text]),
      activeTheme: text,
      defaultStatus: Type.String({ description: 'Of a file that states none' }),
      previewUrl: Type.String({ description: 'Where a frontend shows previews' }),
      ...{ footerCode: text, staticOutputDir: text },
    },
    {
      title: 'Settings',
      description: 'Any keys, stored as they are sent. These are the usual ones.',
      examples: [{ siteTitle: 'My site' }],
    },
  ),
)
