import { type StoredDocument, titleOf } from '../content-index/stored-document.js'
import { parentOf } from '../page-tree/ancestry.js'
import { inSiblingOrder, type PageLink } from '../page-tree/navigation.js'
import type { Saved } from '../write-road/trip.js'
import { PublicContent } from './public-content.js'

/** A document as its preview link shows it. */
export interface Preview extends Saved {
  /** Where it was when the link was made. A draft often changes its slug after that. */
  formerly: { slug: string; address: string | null }
}

/** The public site, and one document more. Lists stay as they are, and so does all else that is hidden. */
export class PreviewContent extends PublicContent {
  constructor(
    private readonly preview: Preview,
    ...parts: ConstructorParameters<typeof PublicContent>
  ) {
    super(...parts)
  }

  override at(address: string): StoredDocument | undefined {
    const { document, formerly } = this.preview
    if (address === document.address) return document
    return super.at(address) ?? (address === formerly.address ? document : undefined)
  }

  override named(collection: string, slug: string): StoredDocument | undefined {
    const { document, formerly } = this.preview
    const own = collection === document.collection.name ? document : undefined
    if (own?.slug === slug.normalize('NFC')) return own
    return super.named(collection, slug) ?? (slug === formerly.slug ? own : undefined)
  }

  override childrenOf(slug: string | null): PageLink[] {
    const { document } = this.preview
    const link = this.chainOf(document.slug).at(-1)
    const others = super.childrenOf(slug)
    if (link?.id !== document.id || parentOf(document.fields) !== slug) return others
    return inSiblingOrder([...others.filter(({ id }) => id !== link.id), link])
  }

  /** A hidden ancestor shows by its slug, which the address gives away anyhow. */
  override chainOf(slug: string): PageLink[] {
    const { document } = this.preview
    if (this.page(slug) !== document) return super.chainOf(slug)
    return this.tree.chainOf(document).map((link) => {
      const page = this.page(link.slug)
      return { ...link, title: page ? titleOf(page) : link.slug }
    })
  }

  override async bodyOf(document: StoredDocument): Promise<string> {
    return document === this.preview.document ? this.preview.body : super.bodyOf(document)
  }
}
