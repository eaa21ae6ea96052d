import { join } from 'node:path'
import { openMediaSite } from '../media/support.js'
import { makeSiteFolder, writeDeep } from '../support/site.js'

export const RECIPES = `label: Recipes
singular: Recipe
url: /recipes/:slug
fields:
  minutes: { type: number, required: true, min: 1 }
  course: { type: select, options: [starter, main, dessert], default: main }
  story: { type: reference, collection: posts }
  code: { type: text, pattern: '^[A-Z]{2}\\d+$', max: 6 }
  vegan: boolean
  tasted: { type: date, min: 2020-01-01 }
  photo: media
  tips: markdown
  _cost: text
  steps:
    type: list
    max: 3
    of:
      type: object
      fields:
        text: { type: text, required: true }
        picture: media
        see: { type: reference, collection: recipes }
`

/** A site with declarations. `beside` holds any other files, relative to content/. */
export async function openDeclaredSite(t, declarations, { files, beside = {}, config } = {}) {
  const dir = await makeSiteFolder(t, { files })
  const declare = (file, text) => writeDeep(join(dir, 'content/collections', file), text)
  for (const [file, text] of Object.entries(declarations)) await declare(file, text)
  for (const [path, text] of Object.entries(beside))
    await writeDeep(join(dir, 'content', path), text)
  const site = await openMediaSite(t, { dir, config })
  const problems = async () => (await site.get('/api/problems')).json().problems
  return Object.assign(site, { declare, problems })
}
