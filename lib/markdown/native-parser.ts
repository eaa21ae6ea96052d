import type { Root } from 'mdast'

export type NativeParser = (markdown: string, options: { position: boolean }) => Root

/** satteri's parser, or nothing on a platform for which it has no binary. */
export async function loadNativeParser(): Promise<NativeParser | undefined> {
  const satteri = await import('satteri').catch(() => undefined)
  if (satteri === undefined) return undefined
  const features = { gfm: true, frontmatter: false }
  return (markdown, { position }) =>
    satteri.markdownToMdast(markdown, { features, position }) as Root
}

export function suitsNativeParser(markdown: string): boolean {
  return markdown.length >= 0
}
