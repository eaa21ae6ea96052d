import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { PACKAGE_ROOT } from '../../lib/package.js'

/** A folder for each release, as scripts/record-release.js wrote it. Nothing in one may change. */
export const RELEASES = join(PACKAGE_ROOT, 'test/fixtures/releases')

export const releases = () =>
  readdirSync(RELEASES).map((version) => [version, join(RELEASES, version)])

const FOR_AGES = 365_000

/** So that nothing in a recorded site expires, and its answers do not depend on the port. */
export const TIMELESS = {
  publicUrl: 'https://example.com',
  ...{ sessionHours: FOR_AGES, previewHours: FOR_AGES, auditDays: FOR_AGES },
  history: { trashDays: FOR_AGES },
  webhooks: { allowedAddresses: ['loopback'] },
}
