import type { AdminPlace } from '../schemas/admin'

const metaAt = (selector: string) => document.querySelector<HTMLMetaElement>(`meta[${selector}]`)

export const PLACE = JSON.parse(metaAt('name=aerie-place')?.content ?? '') as AdminPlace

/** What a `<style>` needs to pass the content security policy. */
export const NONCE = metaAt('property=csp-nonce')?.nonce ?? ''

export const ADMIN_PATH = `${PLACE.basePath}/admin`
export const API_PATH = `${PLACE.basePath}/api`

/** For a path from the API, which has the sub-path already. */
export const onSite = (path: string): string => PLACE.siteOrigin + path

/** For a path that is relative to the site's root, such as `/content/uploads/a.png`. */
export const belowSite = (path: string): string => onSite(PLACE.basePath + path)

export const openTab = (url: string): void => void open(url, '_blank', 'noreferrer')
