/** Where a document with no date sorts: before any date that JavaScript can hold. */
export const NO_DATE = -8_640_000_000_000_001

/** Authors are kept like terms, by their exact name, since a list by author is as common. */
export const AUTHOR = 'author'

/** So is the whole of a collection, as one term with no name. */
export const EVERY = 'every'

/** Totals are also kept for each period of 2³² ms, which is about 50 days. */
export const PERIOD_BITS = 32

/** How much of a long body its previews are made from. */
export const OPENING_BYTES = 500_000

const addToPeriod = (row: string, uses: string) => `
  INSERT INTO term_periods
    VALUES (${row}.collection, ${row}.kind, ${row}.term, ${row}.published_at >> ${PERIOD_BITS}, ${uses})
    ON CONFLICT DO UPDATE SET live_uses = live_uses + excluded.live_uses;`

export const placeOf = (row: string): string =>
  `json_array(${row}.id, ${row}.collection, ${row}.slug, ${row}.address)`

/** Any change to this text rebuilds every site's index, so there are no migrations. */
export const SCHEMA = `
CREATE TABLE meta (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
INSERT INTO meta VALUES ('identity', hex(randomblob(8)));

-- Every document file that we have seen, readable or not.
CREATE TABLE files (
  path TEXT PRIMARY KEY,
  version TEXT NOT NULL,
  digest TEXT NOT NULL,
  problems TEXT,
  -- The id that an unreadable file had when it could last be read.
  former_id TEXT
) WITHOUT ROWID;
CREATE INDEX files_with_problems ON files (path) WHERE problems IS NOT NULL;

CREATE TABLE documents (
  -- Never used twice, so that a reader holding an old key cannot get another document's body.
  key INTEGER PRIMARY KEY AUTOINCREMENT,
  path TEXT NOT NULL UNIQUE,
  collection TEXT NOT NULL,
  digest TEXT NOT NULL,

  -- What the file alone says.
  wanted_id TEXT NOT NULL,
  states_id INTEGER NOT NULL,
  wanted_slug TEXT NOT NULL,
  long_slug TEXT NOT NULL,
  states_slug INTEGER NOT NULL,
  named_after_slug INTEGER NOT NULL,
  is_custom INTEGER NOT NULL,
  parent TEXT,
  status TEXT NOT NULL,
  states_status INTEGER NOT NULL,
  due_at INTEGER,
  published_at INTEGER NOT NULL,
  created_at INTEGER NOT NULL,
  updated_at INTEGER NOT NULL,
  title_key TEXT NOT NULL,
  reading_minutes INTEGER NOT NULL,

  -- What follows from the other files and the clock. A file that lost its slug has none of it.
  claimed_slug TEXT NOT NULL,
  slug TEXT,
  id TEXT,
  address TEXT,
  fault TEXT,
  public_from INTEGER,
  live INTEGER NOT NULL DEFAULT 0,

  lines TEXT NOT NULL,
  dates TEXT NOT NULL,
  fields TEXT NOT NULL
);
CREATE INDEX by_wanted_slug ON documents (collection, wanted_slug, named_after_slug);
CREATE INDEX by_claimed_slug
  ON documents (collection, claimed_slug, named_after_slug DESC, states_slug DESC, path);
CREATE INDEX by_wanted_id
  ON documents (wanted_id, states_id DESC, named_after_slug DESC, path) WHERE slug IS NOT NULL;
CREATE INDEX by_id ON documents (id) WHERE id IS NOT NULL;
CREATE INDEX by_address ON documents (address, live, is_custom) WHERE address IS NOT NULL;
CREATE INDEX by_parent ON documents (parent) WHERE is_custom;
CREATE INDEX by_clock ON documents (live, public_from) WHERE public_from IS NOT NULL;
CREATE INDEX not_live ON documents (due_at) WHERE NOT live;
CREATE INDEX without_place ON documents (path) WHERE slug IS NULL OR fault IS NOT NULL;
CREATE INDEX live_by_file ON documents (collection, published_at DESC, path, id)
  WHERE live AND slug IS NOT NULL;
CREATE INDEX by_updated ON documents (collection, updated_at, id) WHERE slug IS NOT NULL;

CREATE TABLE bodies (
  key INTEGER PRIMARY KEY,
  -- The start of the body without its markup, on one line.
  text TEXT NOT NULL,
  -- In bytes, and of all of it.
  size INTEGER NOT NULL,
  -- All that a list reads of it. Bytes, because the driver cuts text at a NUL.
  opening BLOB NOT NULL
);

-- What follows the opening of a long body. The driver would copy one value three times in one go.
CREATE TABLE body_pieces (key INTEGER NOT NULL, start INTEGER NOT NULL, bytes BLOB NOT NULL);
CREATE INDEX by_body ON body_pieces (key, start);

-- JSON for the content API. "place" is what the other files have a say in.
CREATE TABLE summaries (
  key INTEGER PRIMARY KEY,
  place TEXT NOT NULL,
  with_media TEXT NOT NULL,
  plain TEXT NOT NULL
);

-- What parsing a body found, filled in when someone first asks.
CREATE TABLE inspections (key INTEGER PRIMARY KEY, findings TEXT NOT NULL);

-- One row for each plain value in the front matter, under its dotted name.
CREATE TABLE field_values (
  key INTEGER NOT NULL,
  name TEXT NOT NULL,
  position INTEGER NOT NULL,
  value NOT NULL COLLATE NOCASE,
  PRIMARY KEY (key, name, position)
) WITHOUT ROWID;
CREATE INDEX by_value ON field_values (name, value);

CREATE TABLE aliases (
  key INTEGER NOT NULL,
  address TEXT NOT NULL,
  slug TEXT NOT NULL,
  PRIMARY KEY (key, address)
) WITHOUT ROWID;
CREATE INDEX by_former_address ON aliases (address);
CREATE INDEX by_former_slug ON aliases (slug);

-- The media that a document may use: by a file's id, or by how its URL begins.
CREATE TABLE media_mentions (
  key INTEGER NOT NULL,
  mention TEXT NOT NULL,
  in_body INTEGER NOT NULL,
  PRIMARY KEY (key, mention, in_body)
) WITHOUT ROWID;
CREATE INDEX by_mention ON media_mentions (mention);

-- Repeats what a term's page needs of the document, so that its list is one index range.
CREATE TABLE term_uses (
  key INTEGER NOT NULL,
  collection TEXT NOT NULL,
  kind TEXT NOT NULL,
  term TEXT NOT NULL,
  base_slug TEXT NOT NULL,
  name TEXT NOT NULL,
  position INTEGER NOT NULL,
  published_at INTEGER NOT NULL,
  path TEXT NOT NULL,
  id TEXT,
  live INTEGER NOT NULL,
  PRIMARY KEY (key, kind, term)
) WITHOUT ROWID;
CREATE INDEX by_term ON term_uses (collection, kind, term, live, published_at DESC, id, path, name);

-- Totals are kept up by triggers, so that no list has to count.
CREATE TABLE terms (
  collection TEXT NOT NULL,
  kind TEXT NOT NULL,
  term TEXT NOT NULL,
  base_slug TEXT NOT NULL,
  uses INTEGER NOT NULL,
  live_uses INTEGER NOT NULL,
  PRIMARY KEY (collection, kind, term)
) WITHOUT ROWID;
CREATE INDEX by_base_slug ON terms (collection, kind, base_slug);

CREATE TABLE totals (
  collection TEXT NOT NULL,
  status TEXT NOT NULL,
  listed INTEGER NOT NULL,
  live INTEGER NOT NULL,
  PRIMARY KEY (collection, status)
) WITHOUT ROWID;

-- Each id that a document has or had, numbered by its latest change.
CREATE TABLE changes (
  number INTEGER PRIMARY KEY AUTOINCREMENT,
  id TEXT NOT NULL UNIQUE,
  by_clock INTEGER NOT NULL DEFAULT 0
);

-- Text is folded and split before it gets here, so the simplest tokenizer will do.
CREATE VIRTUAL TABLE search
  USING fts5(title, summary, body, tokenize = 'ascii', content = '', contentless_delete = 1);
-- Asking "search" for one column would read every body that has the word.
CREATE VIRTUAL TABLE titles USING fts5(title, tokenize = 'ascii', content = '', contentless_delete = 1);

CREATE TRIGGER document_added AFTER INSERT ON documents WHEN new.slug NOTNULL BEGIN
  INSERT INTO totals VALUES (new.collection, new.status, 1, new.live)
    ON CONFLICT DO UPDATE SET listed = listed + 1, live = live + excluded.live;
  INSERT OR REPLACE INTO changes (id) VALUES (new.id);
END;

CREATE TRIGGER document_settled AFTER UPDATE OF slug, live ON documents BEGIN
  INSERT INTO totals
    VALUES (new.collection, new.status, (new.slug NOTNULL) - (old.slug NOTNULL), new.live - old.live)
    ON CONFLICT DO UPDATE SET listed = listed + excluded.listed, live = live + excluded.live;
  UPDATE term_uses SET live = new.live WHERE key = new.key AND new.live <> old.live;
END;

CREATE TRIGGER document_placed AFTER UPDATE OF address ON documents WHEN new.id NOTNULL BEGIN
  INSERT OR REPLACE INTO changes (id) VALUES (new.id);
  UPDATE summaries SET place = ${placeOf('new')} WHERE key = new.key;
END;

CREATE TRIGGER id_changed AFTER UPDATE OF id ON documents WHEN old.id IS NOT new.id BEGIN
  INSERT OR REPLACE INTO changes (id) SELECT old.id WHERE old.id NOTNULL;
  UPDATE term_uses SET id = new.id WHERE key = new.key;
END;

CREATE TRIGGER unreadable_file_changed AFTER DELETE ON files WHEN old.former_id NOTNULL BEGIN
  INSERT OR REPLACE INTO changes (id) VALUES (old.former_id);
END;

CREATE TRIGGER document_removed AFTER DELETE ON documents BEGIN
  INSERT OR REPLACE INTO changes (id) VALUES (coalesce(old.id, old.wanted_id));
  UPDATE totals SET listed = listed - (old.slug NOTNULL), live = live - old.live
    WHERE collection = old.collection AND status = old.status;
  DELETE FROM bodies WHERE key = old.key;
  DELETE FROM body_pieces WHERE key = old.key;
  DELETE FROM summaries WHERE key = old.key;
  DELETE FROM inspections WHERE key = old.key;
  DELETE FROM field_values WHERE key = old.key;
  DELETE FROM aliases WHERE key = old.key;
  DELETE FROM media_mentions WHERE key = old.key;
  DELETE FROM term_uses WHERE key = old.key;
END;

CREATE TRIGGER term_used AFTER INSERT ON term_uses BEGIN
  INSERT INTO terms VALUES (new.collection, new.kind, new.term, new.base_slug, 1, new.live)
    ON CONFLICT DO UPDATE SET uses = uses + 1, live_uses = live_uses + new.live;
END;

CREATE TRIGGER term_use_settled AFTER UPDATE OF live ON term_uses BEGIN
  UPDATE terms SET live_uses = live_uses + new.live - old.live
    WHERE collection = new.collection AND kind = new.kind AND term = new.term;
END;

CREATE TRIGGER term_use_removed AFTER DELETE ON term_uses BEGIN
  UPDATE terms SET uses = uses - 1, live_uses = live_uses - old.live
    WHERE collection = old.collection AND kind = old.kind AND term = old.term;
  DELETE FROM terms
    WHERE collection = old.collection AND kind = old.kind AND term = old.term AND uses = 0;
END;
`

/** Only a server is asked for these orders and totals. */
export const SERVED_SCHEMA = `
-- A search looks up each of its matches, and this spares it the wide rows.
CREATE INDEX live_by_key ON documents (key, collection, id) WHERE live;
-- Ties go by id. With it here, a deep page skips rows without reading them.
CREATE INDEX live_by_date ON documents (collection, published_at DESC, id)
  WHERE live AND slug IS NOT NULL;
CREATE INDEX by_published ON documents (collection, published_at, id) WHERE slug IS NOT NULL;
CREATE INDEX by_created ON documents (collection, created_at, id) WHERE slug IS NOT NULL;
CREATE INDEX by_title ON documents (collection, title_key, id) WHERE slug IS NOT NULL;

CREATE TABLE term_periods (
  collection TEXT NOT NULL,
  kind TEXT NOT NULL,
  term TEXT NOT NULL,
  period INTEGER NOT NULL,
  live_uses INTEGER NOT NULL,
  PRIMARY KEY (collection, kind, term, period)
) WITHOUT ROWID;

CREATE TRIGGER period_used AFTER INSERT ON term_uses WHEN new.live BEGIN
  ${addToPeriod('new', '1')}
END;

CREATE TRIGGER period_settled AFTER UPDATE OF live ON term_uses BEGIN
  ${addToPeriod('new', 'new.live - old.live')}
END;

CREATE TRIGGER period_left AFTER DELETE ON term_uses WHEN old.live BEGIN
  ${addToPeriod('old', '-1')}
END;
`

/** The writer's notes during one batch. */
export const SCRATCH_SCHEMA = `
CREATE TEMP TABLE seen (path TEXT PRIMARY KEY) WITHOUT ROWID;
CREATE TEMP TABLE touched_slugs (collection TEXT, slug TEXT, PRIMARY KEY (collection, slug)) WITHOUT ROWID;
CREATE TEMP TABLE touched_ids (id TEXT PRIMARY KEY) WITHOUT ROWID;
CREATE TEMP TABLE unplaced (key INTEGER PRIMARY KEY);

CREATE TEMP TRIGGER note_added AFTER INSERT ON documents WHEN new.slug IS NULL BEGIN
  INSERT OR IGNORE INTO touched_slugs VALUES (new.collection, new.wanted_slug);
END;

CREATE TEMP TRIGGER note_removed AFTER DELETE ON documents BEGIN
  INSERT OR IGNORE INTO touched_slugs
    VALUES (old.collection, old.wanted_slug), (old.collection, old.claimed_slug);
  INSERT OR IGNORE INTO touched_ids VALUES (old.wanted_id);
END;
`
