// The entry point of the thread that takes heavy documents.
import { UnreadableDocument, UnstorableDocument } from '../document/index.js'
import { type Call, type Outcome, runTask } from './tasks.js'

export default function run(call: Call): Outcome {
  try {
    return { result: runTask(call) }
  } catch (error) {
    if (error instanceof UnstorableDocument) return { unstorable: [error.message, error.field] }
    if (!(error instanceof UnreadableDocument)) throw error
    return { unreadable: [error.message, error.line, error.field] }
  }
}
