import type { Tinypool } from 'tinypool'
import type { Fields } from '../../schemas/collection.js'
import type { JsonObject } from '../../schemas/json.js'
import { asBuffer } from '../bytes.js'
import type { Collection } from '../collections.js'
import type { Describing } from '../content-index/entry.js'
import { askedIn } from '../document/asked.js'
import {
  type DocumentEdit,
  type ReadContext,
  UnreadableDocument,
  UnstorableDocument,
} from '../document/index.js'
import { declaredIn } from '../fields/walk.js'
import { isDeeperThan } from '../json.js'
import { startPool } from '../start-pool.js'
import { letRequestsIn } from '../time-slices.js'
import { type Call, type Outcome, runTask, type Tasks } from './tasks.js'
import { isHeavyDraft, isHeavyFile } from './weight.js'

const DEEPEST_COPY = 100

/**
 * Reads and writes the text of documents, with the results and the errors of `lib/document`.
 * A heavy one is taken to another thread, which starts when it is first needed.
 */
export class DocumentWork {
  #pool: Promise<Tinypool> | undefined

  /** A command has no requests to hold up, and does everything on its own thread. */
  constructor(private readonly options: { hasRequests: boolean }) {}

  read(bytes: Buffer, context: ReadContext, collection?: Collection) {
    return this.#run('read', [bytes, context, collection], isHeavyFile(bytes))
  }

  describe(bytes: Buffer, context: ReadContext, describing: Describing) {
    return this.#run('describe', [bytes, context, describing], isHeavyFile(bytes))
  }

  async create(fields: JsonObject, body: string, context: ReadContext): Promise<Buffer> {
    const isHeavy = isHeavyDraft(fields, body)
    // Copying fields that are nested without end would overflow the stack. This refuses them.
    if (isHeavy) askedIn(fields, context)
    return asBuffer(await this.#run('create', [fields, body, context], isHeavy))
  }

  async edit(bytes: Buffer, { fields, body }: DocumentEdit, context: ReadContext): Promise<Buffer> {
    const isHeavy = isHeavyFile(bytes) || isHeavyDraft(fields, body)
    if (isHeavy) askedIn(fields, context)
    return asBuffer(await this.#run('edit', [bytes, { fields, body }, context], isHeavy))
  }

  checkFields(values: JsonObject, rules: Fields, timezone: string) {
    const checked = declaredIn(values, rules)
    // What is nested without end cannot be copied, and the rules look only at its top.
    const isHeavy = isHeavyDraft(checked) && !isDeeperThan(DEEPEST_COPY, checked)
    return this.#run('checkFields', [checked, rules, timezone], isHeavy)
  }

  findExcessNesting(body: string, levels: number) {
    return this.#run('findExcessNesting', [body, levels], isHeavyDraft({}, body))
  }

  async close(): Promise<void> {
    await (await this.#pool)?.destroy()
  }

  async #run<Name extends keyof Tasks>(
    name: Name,
    args: Parameters<Tasks[Name]>,
    isHeavy: boolean,
  ) {
    const call = { name, args }
    const result = isHeavy && this.options.hasRequests ? await this.#send(call) : runTask(call)
    return result as ReturnType<Tasks[Name]>
  }

  async #send(call: Call): Promise<unknown> {
    const pool = await (this.#pool ??= startPool('lib/document-work/worker', { maxThreads: 1 }))
    // Each way, the whole document is copied. A file's bytes are copied apart from the rest.
    await letRequestsIn()
    const args = call.args.map((arg) => (arg instanceof Uint8Array ? new Uint8Array(arg) : arg))
    const transferList = args.flatMap((arg) =>
      arg instanceof Uint8Array ? [arg.buffer as ArrayBuffer] : [],
    )
    await letRequestsIn()
    const outcome = (await pool.run({ ...call, args }, { transferList })) as Outcome
    await letRequestsIn()
    if ('unreadable' in outcome) throw new UnreadableDocument(...outcome.unreadable)
    if ('unstorable' in outcome) throw new UnstorableDocument(...outcome.unstorable)
    return outcome.result
  }
}
