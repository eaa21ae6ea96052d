import fp from 'fastify-plugin'
import { mebibytes } from '../lib/sizes.js'
import { checkManifest } from '../lib/themes/manifest-rules.js'
import type { ThemePackage } from '../lib/themes/package.js'
import type { ZipSource } from '../lib/themes/zip-package.js'
import type { JsonObject } from '../schemas/json.js'

/** The rules for installing a theme. A folder that is already on disk need not meet them. */
export interface ThemeValidator {
  /** A message for each rule that a theme.json breaks. */
  checkManifest(info: JsonObject): string[]
  /** Runs `use` on the theme in a zip, or throws with every reason against it. */
  withPackage<Result>(
    zip: ZipSource,
    use: (themePackage: ThemePackage) => Promise<Result>,
  ): Promise<Result>
}

declare module 'fastify' {
  interface FastifyInstance {
    themeValidator: ThemeValidator
  }
}

export default fp(
  async (app) => {
    const { themeUnpackedMb, themeFiles } = app.config.limits
    const limits = { bytes: mebibytes(themeUnpackedMb), files: themeFiles }

    app.decorate('themeValidator', {
      checkManifest,
      async withPackage(zip, use) {
        const { withZipPackage } = await import('../lib/themes/zip-package.js')
        return withZipPackage(zip, limits, use)
      },
    } satisfies ThemeValidator)
  },
  { name: 'theme-validator', dependencies: ['config'], fastify: '5.x' },
)
