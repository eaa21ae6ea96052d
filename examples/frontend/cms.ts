import { createClient } from 'aerie-cms/client'

export const cmsUrl = process.env.AERIE_URL ?? 'http://127.0.0.1:8080'

// It knows posts and pages. For other collections, write createClient<Site> with the `Site` that
// `aerie types` gives.
export const cms = createClient({ url: cmsUrl, token: process.env.AERIE_TOKEN })
