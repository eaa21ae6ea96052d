/** A document file. Values are written as JSON, which is YAML too. */
export function markdown(fields, body = 'Text.') {
  const lines = Object.entries(fields).map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`)
  return `---\n${lines.join('')}---\n\n${body}\n`
}

/** Files for `openSite`, from `{ slug: fields }`. The field `body` becomes the body. */
export function filesIn(folder, documents) {
  return Object.fromEntries(
    Object.entries(documents).map(([slug, { body, ...fields }]) => [
      `${folder}/${slug}.md`,
      markdown({ title: slug, id: slug, ...fields }, body),
    ]),
  )
}

/** The `data` of a content API answer, as a visitor gets it. */
export async function content(site, path) {
  return (await site.visit(`/api/content/${path}`)).json().data
}

export async function slugsOf(site, path) {
  return (await content(site, path)).map(({ slug }) => slug)
}

export function pick(object, keys) {
  return Object.fromEntries(keys.map((key) => [key, object?.[key]]))
}
