import { Readable } from 'node:stream'
import {
  DeleteObjectCommand,
  GetObjectCommand,
  HeadBucketCommand,
  NoSuchKey,
  S3Client,
  S3ServiceException,
} from '@aws-sdk/client-s3'
import { Upload } from '@aws-sdk/lib-storage'
import type { Config } from '../../config/index.js'
import { storeAway } from '../../errors.js'
import type { Objects } from './objects.js'
import { resumedDownload } from './resumed-download.js'
import { readS3Address } from './s3-address.js'

type S3Settings = Config['s3'] & { url: string }

/** With parts of 5 MiB, this bounds the memory of an upload. */
const PARTS_AT_ONCE = 2
/** A download holds a socket for as long as its visitor takes, so the default of 50 is too few. */
const AGENT = { keepAlive: true, maxSockets: 1000 }

/** The client tries three times, so a silent store would hold a health check for 90 seconds. */
const PROBE_MS = 10_000

/** An answer to HEAD has no body, and so no message. */
function away(cause: unknown): Error {
  const status = cause instanceof S3ServiceException ? cause.$metadata.httpStatusCode : undefined
  const isBare = status !== undefined && /^Unknown/.test((cause as Error).message)
  return storeAway('file store', isBare ? new Error(`it answers ${status}`, { cause }) : cause)
}

const fail = (cause: unknown): never => {
  throw away(cause)
}

export function s3Objects(settings: S3Settings): Objects {
  const address = readS3Address(settings.url)
  if (!address) throw new Error(`${settings.url} is not the address of a bucket`)
  const { accessKeyId, secretAccessKey, sessionToken } = settings
  const endpoint = address.endpoint ?? settings.endpoint
  // On Node 20 the client would put a notice of many lines into the log and each command's output.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true'
  const client = new S3Client({
    endpoint,
    forcePathStyle: endpoint !== undefined,
    region: address.region ?? settings.region ?? 'us-east-1',
    followRegionRedirects: true,
    // Without keys the client looks for a profile or a role, as Amazon's other tools do.
    credentials:
      accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey, sessionToken } : undefined,
    // Many compatible stores know none of Amazon's newer checksums. The signature covers the bytes.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    requestHandler: {
      connectionTimeout: 5000,
      socketTimeout: 30_000,
      httpAgent: AGENT,
      httpsAgent: AGENT,
    },
  })
  const placeOf = (key: string) => ({ Bucket: address.bucket, Key: address.prefix + key })

  /** Undefined if there is no such object. */
  async function download(key: string, start = 0, end?: number) {
    const Range = start > 0 || end !== undefined ? `bytes=${start}-${end ?? ''}` : undefined
    const answer = await client
      .send(new GetObjectCommand({ ...placeOf(key), Range }))
      .catch((error: unknown) => (error instanceof NoSuchKey ? undefined : fail(error)))
    const body = answer?.Body as Readable | undefined
    if (!body || start === 0 || answer?.ContentRange !== undefined) return body
    body.destroy()
    return fail(new Error('it sends a whole object when it is asked for a range'))
  }

  return {
    location: settings.url.replace(/\/+$/, ''),

    async put(key, content) {
      const failures: unknown[] = []
      async function* watched() {
        try {
          yield* content
        } catch (error) {
          failures.push(error)
          throw error
        }
      }
      const Body = Readable.from(watched(), { objectMode: false })
      try {
        await new Upload({
          client,
          params: { ...placeOf(key), Body },
          queueSize: PARTS_AT_ONCE,
        }).done()
      } catch (error) {
        // A failure of the content is no fault of the store, even if the parts then cannot be removed.
        throw failures.length > 0 ? failures[0] : away(error)
      } finally {
        Body.destroy()
      }
    },

    async get(key, range) {
      const { start = 0, end } = range ?? {}
      const reopen = async (offset: number) =>
        (await download(key, start + offset, end)) ?? fail(new Error(`${key} has gone`))
      const body = await download(key, start, end)
      return body && resumedDownload(body, reopen, away)
    },

    async delete(key) {
      await client.send(new DeleteObjectCommand(placeOf(key))).catch(fail)
    },

    async probe() {
      const abortSignal = AbortSignal.timeout(PROBE_MS)
      await client
        .send(new HeadBucketCommand({ Bucket: address.bucket }), { abortSignal })
        .catch(fail)
    },

    close: () => client.destroy(),
  }
}
