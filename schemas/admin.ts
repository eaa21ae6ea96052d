/** What the admin's page tells its script about where it runs. */
export interface AdminPlace {
  /** Empty, or like `/blog`. */
  basePath: string
  /** Where pages and uploads are, if that is not the admin's own origin. Else empty. */
  siteOrigin: string
  /** Whether the content API answers without a token. */
  isContentApiOpen: boolean
  version: string
}
