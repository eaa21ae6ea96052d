// Written by `aerie types`. Change content/collections and run it again.

/** The collections by name, for `createClient<Site>()`. */
export interface Site {
  posts: {
    item: PostsItem
    rendered: object
    references: {
      relatedPosts: 'posts'
    }
    filters: CommonFilters
  }
  pages: {
    item: PagesItem
    rendered: object
    references: {
      relatedPosts: 'posts'
    }
    filters: CommonFilters & {
      pageType: 'normal' | 'custom'
      parentPage: string
    }
  }
}

/** Posts */
export interface PostsItem extends CommonFields {
  collection: 'posts'
  url: string
}

/** Pages */
export interface PagesItem extends CommonFields {
  collection: 'pages'
  url: string
  pageType: 'normal' | 'custom'
  /** A custom page's parent, by its slug. */
  parentPage?: string
}

export interface Media {
  /** A whole URL, ready for use. */
  src: string
  /** Of an uploaded image, as `width` and `height` are. */
  srcset?: string
  width?: number
  height?: number
  /** As it is stored. */
  url: string
  id?: string
  alt?: string
  caption?: string
}

export interface CommonFields {
  id: string
  slug: string
  title: string
  /** A draft shows only in a preview. */
  status: 'published' | 'draft'
  /** In minutes. */
  readingTime: number
  /** ISO 8601 in UTC, as every date is. */
  publishDate?: string | null
  createdAt?: string | null
  updatedAt?: string | null
  subtitle?: string
  excerpt?: string
  seoDescription?: string
  author?: string
  /** The first, if the file names several. */
  category?: string | null
  /** All of them, as the file has them. */
  categories?: string[] | string
  tags: string[]
  featuredImage?: Media
  gallery?: Media[]
  relatedPosts?: string[]
  /** Its former paths. */
  aliases?: string[]
}

export interface CommonFilters {
  id: string
  slug: string
  url: string
  title: string
  readingTime: number
  publishDate: Date
  createdAt: Date
  updatedAt: Date
  subtitle: string
  excerpt: string
  seoDescription: string
  author: string
  category: string
  tags: string
  relatedPosts: string
  aliases: string
  featuredImage: object
  'featuredImage.id': string
  'featuredImage.url': string
  'featuredImage.alt': string
  'featuredImage.caption': string
  gallery: object
  'gallery.id': string
  'gallery.url': string
  'gallery.alt': string
  'gallery.caption': string
}
