import { once } from 'node:events'
import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import S3rver from 's3rver'
import { startPostgres } from './postgres.js'

const BUCKET = 'aerie'

async function startS3() {
  const directory = mkdtempSync(join(tmpdir(), 'aerie-s3-'))
  const options = { address: '127.0.0.1', silent: true, directory }
  let server
  const s3 = {
    port: 0,
    async start() {
      server = new S3rver({ ...options, port: s3.port, configureBuckets: [{ name: BUCKET }] })
      s3.port = (await server.run()).port
    },
    async stop() {
      const { httpServer } = server
      if (!httpServer?.listening) return
      const closed = once(httpServer.close(), 'close')
      httpServer.closeAllConnections()
      await closed
    },
    /** The keys of the objects that begin with `prefix`. */
    keys: (prefix) =>
      readdirSync(join(directory, BUCKET), { recursive: true })
        .flatMap((path) => /^(.*)\._S3rver_object$/.exec(path)?.[1] ?? [])
        .filter((key) => key.startsWith(prefix)),
    async remove() {
      await s3.stop()
      rmSync(directory, { recursive: true, force: true })
    },
  }
  await s3.start()
  return s3
}

/** A PostgreSQL and an S3 server on loopback, for any number of sites. */
export async function startStores() {
  const [postgres, s3] = [await startPostgres(), await startS3()]
  return {
    postgres,
    s3,
    /** The variables that put a node on a new, empty site, and what lists that site's objects. */
    async newSite() {
      const url = await postgres.createDatabase()
      const prefix = url.split('/').at(-1)
      const env = {
        AERIE_DATABASE_URL: url,
        AERIE_S3_URL: `http://127.0.0.1:${s3.port}/${BUCKET}/${prefix}`,
        AWS_ACCESS_KEY_ID: 'S3RVER',
        AWS_SECRET_ACCESS_KEY: 'S3RVER',
      }
      return { url, env, objects: () => s3.keys(`${prefix}/`) }
    },
    async remove() {
      await Promise.all([postgres.remove(), s3.remove()])
    },
  }
}
