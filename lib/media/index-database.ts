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

/** In memory if there is no file. Starts afresh if the file is damaged or of another format. */
export async function openMediaDatabase(file: string | undefined): Promise<Connection> {
  const format = digestOf(`${SCHEMA}${EDITION}`)
  if (file !== undefined) {
    await makeFolder(dirname(file))
    const existing = reopen(file, format)
    if (existing) return existing
    await deleteDatabase(file)
  }
  const connection = connect(file ?? ':memory:')
  connection.exec(`BEGIN; ${SCHEMA} INSERT INTO meta VALUES ('${format}'); COMMIT`)
  return connection
}

function connect(file: string): Connection {
  const connection = new Connection(file)
  try {
    // No request waits for the disk. What a crash may do to the file, the next start finds.
    connection.exec('PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF')
    return connection
  } catch (error) {
    connection.close()
    throw error
  }
}

function reopen(file: string, format: string): Connection | undefined {
  let connection: Connection | undefined
  try {
    connection = connect(file)
    const [verdict] = connection.all<{ integrity_check: string }>('PRAGMA integrity_check(1)')
    const [meta] = connection.all<{ format: string }>('SELECT format FROM meta')
    if (verdict?.integrity_check === 'ok' && meta?.format === format) return connection
  } catch {
    // Whatever is wrong with the file, it is made anew.
  }
  connection?.close()
  return undefined
}
