import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { loadConfig } from '../../lib/config/index.js'
import { makeSiteFolder } from '../support/site.js'
import { openThemedSite } from '../support/theme.js'

async function load(t, { file, dotEnv, env = {}, ...flags }) {
  const dir = await makeSiteFolder(t)
  if (file) await writeFile(join(dir, 'aerie.config.js'), file)
  if (dotEnv) await writeFile(join(dir, '.env'), dotEnv)
  return loadConfig({ dir, env, ...flags })
}

t.test('the defaults', async (t) => {
  const config = await load(t, {})
  t.has(config, {
    port: 8080,
    host: '127.0.0.1',
    argon2: { memoryKb: 65536, passes: 3, lanes: 2 },
  })
  t.equal(config.stateDir, join(config.dir, '.aerie'))
})

t.test('flags win over variables, those over .env, and that over the file', async (t) => {
  const config = await load(t, {
    file: 'export default { port: 1, host: "a", sessionHours: 1, lockout: { attempts: 1, minutes: 1 } }',
    dotEnv: '\uFEFFAERIE_SESSION_HOURS=2\r\nAERIE_HOST=b\r\nAERIE_LOCKOUT_MINUTES=2\r\n',
    env: {
      PORT: '3',
      HOST: 'c',
      AERIE_MARKDOWN_TRUST_HTML: 'true',
      AERIE_TRUSTED_PROXIES: '::1, 127.0.0.1',
      AERIE_ADMIN_PASSWORD: '12345678',
    },
    port: 4,
  })
  t.hasStrict(config, {
    port: 4,
    host: 'c',
    sessionHours: 2,
    lockout: { attempts: 1, minutes: 2, addressFailures: 100 },
    markdown: { trustHtml: true },
    trustedProxies: ['::1', '127.0.0.1'],
    admin: { password: '12345678' },
  })
})

t.test('.env reads the same however it was saved', async (t) => {
  const lines = ['AERIE_CONTENT_API=token', 'AERIE_ADMIN_PASSWORD=é#C:\\new', 'AERIE_PORT=81']
  const [text, each] = [lines.join('\n'), (change) => lines.map(change).join('\n')]
  for (const dotEnv of [
    ...['\r', '\r\n', '\n  \n', ' \n\t', '\nnot ours\n', ' # a=b\n'].map((gap) => lines.join(gap)),
    ...['export ', 'export  ', 'SET '].map((lead) => each((line) => lead + line)),
    ...['""', "''", '“”'].map(([a, b]) => each((line) => `${line.replace('=', ` = ${a}`)}${b} #`)),
    each((line) => line.replace(/\w+/, (name) => name.toLowerCase())),
    `${text.replace('token', 'Token')}\nKEY="one\nAERIE_PORT=82\n"`,
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    Buffer.from(text, 'latin1'),
  ]) {
    const expected = { contentApi: 'token', admin: { password: 'é#C:\\new' }, port: 81 }
    t.hasStrict(await load(t, { dotEnv }), expected, JSON.stringify(String(dotEnv)))
  }
})

t.test('flags and lists may be spelt in the usual ways', async (t) => {
  const env = { AERIE_MARKDOWN_TRUST_HTML: 'Yes ', AERIE_CORS_ORIGINS: 'https://A.example/, ' }
  const { markdown, corsOrigins } = await load(t, { env })
  t.strictSame([markdown.trustHtml, corsOrigins], [true, ['https://a.example']])
})

const mistakes = [
  [{ dotEnv: '\nAERIE_CONTENT_API: token' }, /line 2 of .env must be NAME=value/],
  [{ dotEnv: 'AERIE_ADMIN_PASSWORD="open' }, /line 1 of .env must be NAME=value/],
  [{ dotEnv: Buffer.from('AERIE_ADMIN_PASSWORD=\xef\xe0\xf0\xee\xeb', 'latin1') }, /not UTF-8/],
  [{ env: { AERIE_PORT: 'eighty' } }, /port \(AERIE_PORT\)/],
  [{ env: { AERIE_ARGON2_PASSES: '0' } }, /argon2\.passes/],
  [{ env: { AERIE_CONTENT_API: 'closed' } }, /contentApi .*open, token/],
  [{ env: { AERIE_PUBLIC_URL: 'example.com' } }, /publicUrl/],
  [{ publicUrl: 'https://example.com/blög' }, /publicUrl.+ASCII/],
  [{ env: { AERIE_TRUSTED_PROXIES: 'true' } }, /trustedProxies/],
  [{ file: 'export default { limits: { bodyMB: 1 } }' }, /limits\.bodyMB .*not a known key/],
  [{ file: 'export default { limits: 5 }' }, /limits/],
  [{ file: 'export default { plugins: ["name"] }' }, /plugins/],
  [{ file: 'export const port = 1' }, /aerie\.config\.js must export/],
  [{ file: 'export default {' }, /aerie\.config\.js cannot be loaded/],
]

t.test('a wrong value stops the start and is named', async (t) => {
  for (const [sources, message] of mistakes)
    await t.rejects(load(t, sources), message, String(message))
})

t.test("a template's limits are the operator's to set", async (t) => {
  const templates = { 'templates/layout.html': '{{#each site.birds}}{{this}}{{/each}}' }
  const [settings, env] = [{ birds: [1, 2, 3] }, { AERIE_LIMITS_TEMPLATE_PASSES: '2' }]
  const site = await openThemedSite(t, templates, { settings, config: { env } })
  t.equal((await site.visit('/')).statusCode, 500)
  t.match(JSON.stringify(site.log), /more than 2 loop passes/)
})
