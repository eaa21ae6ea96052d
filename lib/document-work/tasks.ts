import type { Collection } from '../collections.js'
import { type Describing, describeDocument } from '../content-index/entry.js'
import { createDocument, editDocument, type ReadContext, readDocument } from '../document/index.js'
import { checkFields } from '../fields/check.js'
import { readInCollection } from '../fields/conform.js'
import { findExcessNesting } from '../markdown/nesting.js'

/** Pure functions of plain data, so that either thread can run them. */
export const TASKS = {
  create: createDocument,
  edit: editDocument,
  findExcessNesting,
  checkFields,

  read: (bytes: Uint8Array, context: ReadContext, collection?: Collection) =>
    collection ? readInCollection(bytes, collection, context) : readDocument(bytes, context),

  describe: (bytes: Uint8Array, context: ReadContext, describing: Describing) => {
    const parsed = readInCollection(bytes, describing.collection, context)
    return { warnings: parsed.warnings, entry: describeDocument(context.path, parsed, describing) }
  },
}

export type Tasks = typeof TASKS

export interface Call {
  name: keyof Tasks
  args: unknown[]
}

/** An error loses its class and its properties on the way to another thread, so it goes as data. */
export type Outcome =
  | { result: unknown }
  | { unreadable: [message: string, line?: number, field?: string] }
  | { unstorable: [message: string, field?: string] }

export const runTask = ({ name, args }: Call): unknown =>
  Reflect.apply(TASKS[name], undefined, args)
