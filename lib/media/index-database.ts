import { dirname } from 'node:path'
import { digestOf } from '../digest.js'
import { makeFolder } from '../disk/folders.js'
import { Connection } from '../sqlite/connection.js'
import { deleteDatabase } from '../sqlite/damage.js'

/** Raise this when the same files would be indexed, measured or cleaned differently. */
const EDITION = 1

const SCHEMA = `
  CREATE TABLE meta (format TEXT NOT NULL);
  CREATE TABLE files (
    path TEXT PRIMARY KEY,
    url TEXT NOT NULL,
    filename TEXT NOT NULL,
    type TEXT NOT NULL,
    idInName TEXT,
    idFromPath TEXT NOT NULL,
    size INTEGER NOT NULL,
    createdAt INTEGER NOT NULL,
    modifiedAt INTEGER NOT NULL,
    stamp TEXT NOT NULL,
    sidecarStamp TEXT,
    sidecarDamage TEXT,
    words TEXT NOT NULL,
    fields TEXT NOT NULL,
    image TEXT,
    -- Null until first needed: the digest of the bytes as served, and the edits that make them.
    digest TEXT,
    edits TEXT
  );
  CREATE INDEX byUrl ON files (url);
  CREATE INDEX byName ON files (type, filename, url);
  CREATE INDEX byAge ON files (type, createdAt, url);
  CREATE INDEX byIdInName ON files (idInName);
  CREATE INDEX byIdFromPath ON files (idFromPath);
  CREATE INDEX bySize ON files (size);
  CREATE INDEX damaged ON files (path) WHERE sidecarDamage IS NOT NULL;
`

const FORMAT = digestOf(`${SCHEMA}${EDITION}`)

/** No request waits for the disk. What a crash may do to the file, the next start finds. */
const UNSYNCED = 'PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF'

const CREATE = `${UNSYNCED}; BEGIN; ${SCHEMA} INSERT INTO meta VALUES ('${FORMAT}'); COMMIT`

/** In memory if there is no file. */
export async function openMediaDatabase(file: string | undefined): Promise<Connection> {
  if (file !== undefined) await makeFolder(dirname(file))
  const connection = new Connection(file ?? ':memory:')
  if (file === undefined) connection.exec(CREATE)
  else await renewUnlessSound(connection, file)
  return connection
}

/** Starts afresh if the file is damaged or of another format, and resolves to whether it did. */
export async function renewUnlessSound(connection: Connection, file: string): Promise<boolean> {
  if (isSound(connection)) return false
  await deleteDatabase(file)
  connection.reopen()
  connection.exec(CREATE)
  return true
}

function isSound(connection: Connection): boolean {
  try {
    connection.exec(UNSYNCED)
    const [verdict] = connection.all<{ integrity_check: string }>('PRAGMA integrity_check(1)')
    const [meta] = connection.all<{ format: string }>('SELECT format FROM meta')
    return verdict?.integrity_check === 'ok' && meta?.format === FORMAT
  } catch {
    return false
  }
}
