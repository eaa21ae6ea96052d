import fp from 'fastify-plugin'
import { mebibytes } from '../lib/sizes.js'
import type { ThemePackage } from '../lib/themes/package.js'
import type { ZipSource } from '../lib/themes/zip-package.js'

/** The rules for installing a theme. A folder that is already on disk need not meet them. */
export interface ThemeValidator {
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
      async withPackage(zip, use) {
        const { withZipPackage } = await import('../lib/themes/zip-package.js')
        return withZipPackage(zip, limits, use)
      },
    } satisfies ThemeValidator)
  },
  { name: 'theme-validator', dependencies: ['config'], fastify: '5.x' },
)
