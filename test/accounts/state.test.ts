import { copyFile, readFile, stat, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { sql } from 'kysely'
import t from 'tap'
import { Connection } from '../../lib/sqlite/connection.js'
import { readFact, writeFact } from '../../lib/state/facts.js'
import { openStateFile } from '../../lib/state/state-file.js'
import { makeSiteFolder, openSite } from '../support/site.js'
import { atOnce } from './support.js'

async function open(t, file) {
  const state = await openStateFile(file)
  t.teardown(() => state.destroy())
  return state
}

const newFile = async (t) => join(await makeSiteFolder(t), 'state.db')

/** The bytes of a closed state.db, after `prepare` has had its way with it. */
async function bytesOfState(t, prepare) {
  const file = await newFile(t)
  const state = await openStateFile(file)
  await prepare?.(state)
  await state.destroy()
  return readFile(file)
}

const addFutureMigration = (state) =>
  sql`insert into kysely_migration values ('999-future', '2099-01-01T00:00:00Z')`.execute(state)

const addBulk = (state) =>
  sql`create table bulk as select zeroblob(9000000) as bytes`.execute(state)

async function withRuinedUsers(t) {
  let page
  const bytes = await bytesOfState(t, async (state) => {
    await addBulk(state)
    page = (await sql`select rootpage from sqlite_schema where name = 'users'`.execute(state))
      .rows[0].rootpage
  })
  return bytes.fill(7, (page - 1) * 4096, page * 4096)
}

const unusable = [
  ['is large, with ruined users', withRuinedUsers, 'is damaged'],
  ['is not a database', async () => Buffer.from('text '.repeat(100)), 'is damaged'],
  ['is cut short', async (t) => (await bytesOfState(t)).subarray(0, 9000), 'is damaged'],
  ['has a ruined page', async (t) => (await bytesOfState(t)).fill(7, 32768, 36864), 'is damaged'],
  [
    'is from the future',
    (t) => bytesOfState(t, addFutureMigration),
    'was written by a newer Aerie',
  ],
]
for (const [name, make, fault] of unusable) {
  t.test(`a state.db that ${name} stops the start, and is kept`, async (t) => {
    const [file, bytes] = [await newFile(t), await make(t)]
    await writeFile(file, bytes)
    await t.rejects(openSite(t, { config: { stateDir: join(file, '..') } }), {
      message: `${file} ${fault}`,
    })
    t.ok(bytes.equals(await readFile(file)))
  })
}

t.test('a large state.db that is sound opens', async (t) => {
  const file = await newFile(t)
  await writeFile(file, await bytesOfState(t, addBulk))
  const site = await openSite(t, { config: { stateDir: join(file, '..') } })
  t.equal((await site.get('/api/users')).statusCode, 200)
})

t.test('state.db is private, logged ahead and synced in full', async (t) => {
  const { dir, app } = await openSite(t)
  const pragma = async (name) => (await sql.raw(`pragma ${name}`).execute(app.database)).rows[0]
  t.same(await pragma('journal_mode'), { journal_mode: 'wal' })
  t.same(await pragma('synchronous'), { synchronous: 2 })
  t.equal(await readFile(join(dir, '.aerie/.gitignore'), 'utf8'), '*\n')
  t.equal((await stat(join(dir, '.aerie/state.db'))).mode & 0o777, 0o600, {
    skip: process.platform === 'win32',
  })
})

t.test('connections that open together migrate once', async (t) => {
  const file = await newFile(t)
  const [state] = await atOnce(4, () => open(t, file))
  const { rows } = await sql`select name from kysely_migration where name like '001%'`.execute(
    state,
  )
  t.same(rows, [{ name: '001-accounts' }])
})

t.test("a write waits for another's lock, and it and later ones are kept", async (t) => {
  const file = await newFile(t)
  const state = await open(t, file)
  const other = new Connection(file)
  t.teardown(() => other.close())
  other.exec('begin immediate')
  const waiting = writeFact(state, 'setup-token', 'first')
  // Reached only if the wait leaves the event loop running.
  await new Promise(setImmediate)
  other.exec('commit')
  await waiting
  await writeFact(state, 'aether-import', 'imported')
  t.equal(other.all('select * from facts').length, 2)
})

t.test('a failed write changes nothing, names its cause, and the next one works', async (t) => {
  const state = await open(t, await newFile(t))
  await sql`pragma max_page_count = 40`.execute(state)
  const tooMuch = state.transaction().execute(async (transaction) => {
    await writeFact(transaction, 'aether-import', 'imported')
    await writeFact(transaction, 'setup-token', 'x'.repeat(1_000_000))
  })
  await t.rejects(tooMuch, { code: 'SQLITE_FULL' })
  await t.rejects(writeFact(state, 'setup-token', 'x'.repeat(1_000_000)), { code: 'SQLITE_FULL' })
  await writeFact(state, 'setup-token', 'small')
  t.equal(await readFact(state, 'aether-import'), undefined)
  t.equal(await readFact(state, 'setup-token'), 'small')
})

t.test('once closed, state.db alone holds everything', async (t) => {
  const [file, copy] = [await newFile(t), await newFile(t)]
  const state = await openStateFile(file)
  await writeFact(state, 'setup-token', 'kept')
  await state.destroy()
  await copyFile(file, copy)
  t.equal(await readFact(await open(t, copy), 'setup-token'), 'kept')
})

t.test('a large write keeps the type and the bytes of each value, or is undone', async (t) => {
  const state = await open(t, await newFile(t))
  await sql`create table things (id integer primary key, text, bytes, none)`.execute(state)
  const text = `?'${'🦉é'.repeat(100_000)}`
  const bytes = Buffer.alloc(600_001, Buffer.from([0, 255, 195]))
  const add = (id) => state.insertInto('things').values({ id, text, bytes, none: null }).execute()
  await Promise.all([add(1), add(2)])
  await t.rejects(add(2), /UNIQUE constraint/)

  const edit = state
    .updateTable('things')
    .set({ text: `${text}!` })
    .where('id', '>', 1)
  t.equal((await edit.executeTakeFirst()).numUpdatedRows, 1n)
  const rows = await state.selectFrom('things').selectAll().execute()
  t.strictSame(
    rows.map((row) => [
      row.id,
      row.text.replace(text, ''),
      bytes.equals(Buffer.from(row.bytes)),
      row.none,
    ]),
    [
      [1, '', true, null],
      [2, '!', true, null],
    ],
  )
})
