import type { Config } from './index.js'

/** The configuration of a site that a host application has put below `prefix`. */
export function mountedAt(prefix: string, config: Config): Config {
  if (prefix === '') return config
  const basePath = prefix.replace(/\/+$/, '')
  const { publicUrl } = config
  if (/[:*]/.test(prefix)) {
    throw new Error(`A site needs a fixed prefix, and "${prefix}" has a parameter.`)
  }
  if (config.basePath !== '' && config.basePath !== basePath) {
    throw new Error(`The path of publicUrl is "${config.basePath}", but the prefix is "${prefix}".`)
  }
  return { ...config, basePath, publicUrl: publicUrl && new URL(publicUrl).origin + basePath }
}
