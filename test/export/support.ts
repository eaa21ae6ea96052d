import { readdir, readFile, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { loadConfig } from '../../lib/config/index.js'
import { exportSite } from '../../plugins/export/export-site.js'

/** What `aerie build` runs, in this process. */
export async function build(dir, request = {}, config = {}) {
  const loaded = await loadConfig({ dir, env: {}, ...config })
  const extend = (app) => app.register(import('../../plugins/site-plugins.js'))
  return exportSite({
    config: loaded,
    request,
    isOperator: true,
    extend,
    onProgress: () => undefined,
  })
}

/** Everything below a folder by path: `read` of each file, and null for an empty folder. */
export async function treeOf(dir, read = (file) => readFile(file, 'latin1')) {
  const tree = {}
  for (const path of (await readdir(dir, { recursive: true })).sort()) {
    const file = join(dir, path)
    if ((await stat(file)).isFile()) tree[path] = await read(file)
    else if ((await readdir(file)).length === 0) tree[path] = null
  }
  return tree
}

export const timesOf = (dir) => treeOf(dir, async (file) => (await stat(file)).mtimeMs)
