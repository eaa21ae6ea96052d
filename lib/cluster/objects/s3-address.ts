export interface S3Address {
  bucket: string
  /** Empty, or ending in `/`. */
  prefix: string
  /** Absent for Amazon's own. */
  endpoint?: string
  region?: string
}

const AMAZON = /^(?:(.+)\.)?s3(?:[.-]([a-z]{2}(?:-[a-z]+)+-\d))?\.amazonaws\.com$/

/** Reads `s3://BUCKET/PREFIX`, `https://HOST/BUCKET/PREFIX`, or a bucket's address at Amazon. */
export function readS3Address(text: string): S3Address | undefined {
  const url = URL.canParse(text) ? new URL(text) : undefined
  if (!url || !/^(s3|https?):$/.test(url.protocol)) return undefined
  if (url.username || url.password || url.search || url.hash) return undefined
  if (!/^[\w./-]*$/.test(url.pathname)) return undefined

  const names = url.pathname.split('/').filter(Boolean)
  const amazon = AMAZON.exec(url.hostname)
  const bucket = url.protocol === 's3:' ? url.hostname : (amazon?.[1] ?? names.shift())
  if (!bucket) return undefined
  const endpoint = url.protocol === 's3:' || amazon ? undefined : url.origin
  return { bucket, prefix: names.map((name) => `${name}/`).join(''), endpoint, region: amazon?.[2] }
}
