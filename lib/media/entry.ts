import { posix } from 'node:path'
import type { JsonObject } from '../../schemas/json.js'
import type { MediaFile } from '../../schemas/media.js'
import type { BlobEntry } from '../blobs/blobs.js'
import type { ImageFacts } from './formats/index.js'
import { mediaTypeOf, sitePathOf, urlOf } from './names.js'

/** What is known of one version of a stored file. */
export interface MediaEntry extends BlobEntry {
  /** Those of its sidecar, as the API shows them. */
  fields: JsonObject
  image?: ImageFacts
  sidecarStamp?: string
  sidecarDamage?: string
}

export interface IndexedEntry extends MediaEntry {
  id: string
}

export function toMediaFile({
  id,
  path,
  size,
  modifiedAt,
  fields,
  image,
}: IndexedEntry): MediaFile {
  const url = urlOf(path)
  return {
    id,
    filename: posix.basename(url),
    path: sitePathOf(path),
    url,
    size,
    type: mediaTypeOf(path),
    createdAt: modifiedAt.toISOString(),
    modifiedAt: modifiedAt.toISOString(),
    ...(image?.width !== undefined && { width: image.width, height: image.height }),
    ...fields,
  }
}
