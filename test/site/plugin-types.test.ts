import { mkdir, symlink, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import ts from 'typescript'
import { PACKAGE_ROOT } from '../../lib/package.js'
import { makeSiteFolder } from '../support/site.js'

const PROGRAM = `
import aerie, { type AerieConfig, type AeriePlugin, type AerieRequest } from 'aerie-cms'
import Fastify from 'fastify'

declare module 'fastify' {
  interface FastifyInstance { config: { shopName: string }; users: string[] }
}

const houseStyle: AeriePlugin = async (app) => {
  app.hooks
    .addFilter('api_create_post', (draft) => ({ ...draft, content: draft.content?.trim() }))
    .addFilter('api_entries', (entries, request, name) => entries.slice(name.length + request.queryParams.size))
    .addAction('aerie_event', ({ type, actor }) => app.log.info(type + actor.kind + app.config.basePath))
    .addAction('own_hook', (count: number) => count)
  app.get('/me', { config: { permission: 'account' } }, async (request) => (request as AerieRequest).aerieCaller?.name)
  app.get('/who', { config: { permission: 'public' } }, async (request) => (await app.access.identify(request))?.name)
  // @ts-expect-error A filter must return its value.
  app.hooks.addFilter('api_post', () => undefined)
  // @ts-expect-error An id is text.
  app.hooks.addAction('post_deleted', (id) => id.toFixed())
}

const config: AerieConfig = { plugins: [houseStyle], lockout: { attempts: 3 } }
const host = Fastify()
await host.register(aerie, { ...config, dir: './site', prefix: '/cms' })
host.users.push(host.config.shopName)
// @ts-expect-error Ours are not the host's.
host.hooks
`

t.test(
  "the built package types a plugin, and leaves the host's own decorators alone",
  async (t) => {
    const dir = await makeSiteFolder(t)
    await mkdir(join(dir, 'node_modules'))
    await symlink(PACKAGE_ROOT, join(dir, 'node_modules/aerie-cms'), 'junction')
    await symlink(
      join(PACKAGE_ROOT, 'node_modules/fastify'),
      join(dir, 'node_modules/fastify'),
      'junction',
    )
    const file = join(dir, 'host.mts')
    await writeFile(file, PROGRAM)

    const program = ts.createProgram([file], {
      ...{ strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023 },
      ...{ typeRoots: [join(PACKAGE_ROOT, 'node_modules/@types')], types: ['node'] },
    })
    const faults = program.getSemanticDiagnostics(program.getSourceFile(file))
    t.strictSame(
      faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
      [],
    )
  },
)
