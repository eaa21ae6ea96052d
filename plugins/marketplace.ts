import fp from 'fastify-plugin'
import pLimit from 'p-limit'
import { withIncomingFile } from '../lib/blobs/incoming.js'
import { withAnswer } from '../lib/errors.js'
import { mebibytes } from '../lib/sizes.js'
import { failWith } from '../lib/themes/errors.js'
import {
  AlreadyInstalledError,
  DownloadFailedError,
  InstallFailedError,
  NotInstalledError,
  NotListedError,
  NoVersionError,
  UnreachableForUpdateError,
  UpdateFailedError,
  UpToDateError,
} from '../lib/themes/marketplace/errors.js'
import { compareVersions, listingFor, themeFor } from '../lib/themes/marketplace/listings.js'
import { Registry } from '../lib/themes/marketplace/registry.js'
import { textIn, type Theme } from '../lib/themes/theme.js'
import type { Listing } from '../schemas/theme.js'

export interface Marketplace {
  index: Pick<Registry, 'listings' | 'categories' | 'metadata' | 'screenshot'>
  /** Fails with `Failure` if the index is out of reach. */
  listing(marketplaceName: string, Failure: new () => Error): Promise<Listing>
  install(marketplaceName: string): Promise<Theme>
  /** Keeps the theme's name, and replaces its files only once the new ones are valid. */
  update(name: string): Promise<{ theme: Theme; formerVersion: string; listing: Listing }>
}

declare module 'fastify' {
  interface FastifyInstance {
    marketplace: Marketplace
  }
}

function versionsOf({ info }: Theme, listing: Listing) {
  const [currentVersion, latestVersion] = [textIn(info, 'version'), textIn(listing, 'version')]
  if (!currentVersion || !latestVersion) throw new NoVersionError()
  return { currentVersion, latestVersion }
}

export default fp(
  async (app) => {
    const { themes, themeValidator, config } = app
    const maxPackageBytes = mebibytes(config.maxUploadMb)
    const registry = new Registry({ url: config.themeMarketplaceCdn, maxPackageBytes })
    // One at a time, so that a double click finds the theme already installed.
    const lock = pLimit(1)
    // Closing waits for running requests, which must not wait for a slow download.
    app.addHook('preClose', async () => registry.close())

    async function listing(name: string, Failure: new () => Error): Promise<Listing> {
      const listings = await registry.listings().catch(failWith(Failure))
      const found = listings.find(({ marketplaceName }) => marketplaceName === name)
      if (!found) throw new NotListedError()
      return found
    }

    async function install(marketplaceName: string): Promise<Theme> {
      const wanted = await listing(marketplaceName, InstallFailedError)
      if (themeFor(wanted, themes.list())) throw new AlreadyInstalledError()
      return withIncomingFile(app.ownFolder, async (file) => {
        const zip = await registry.fetchPackage(wanted, file)
        return themeValidator.withPackage(zip, (checked) => themes.install(checked))
      }).catch(failWith(InstallFailedError))
    }

    async function update(name: string) {
      const installed = themes.find(name)
      if (!installed) throw new NotInstalledError(name)
      themes.assertChangeable(name, 'update')
      const listings = await registry.listings().catch(failWith(UnreachableForUpdateError))
      const listing = listingFor(installed, listings)
      if (!listing) throw new NotListedError()
      const versions = versionsOf(installed, listing)
      if (compareVersions(versions.latestVersion, versions.currentVersion) <= 0) {
        throw withAnswer(new UpToDateError(), { fields: versions })
      }
      const theme = await withIncomingFile(app.ownFolder, async (file) => {
        const zip = await registry.fetchPackage(listing, file).catch(failWith(DownloadFailedError))
        return themeValidator
          .withPackage(zip, (checked) => themes.update(name, checked))
          .catch(failWith(UpdateFailedError))
      })
      return { theme, formerVersion: versions.currentVersion, listing }
    }

    app.decorate('marketplace', {
      index: registry,
      listing,
      install: (marketplaceName) => lock(install, marketplaceName),
      update: (name) => lock(update, name),
    } satisfies Marketplace)
  },
  {
    name: 'marketplace',
    dependencies: ['config', 'own-folder', 'themes', 'theme-validator'],
    fastify: '5.x',
  },
)
