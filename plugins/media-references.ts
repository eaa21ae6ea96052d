import fp from 'fastify-plugin'
import type { StoredDocument } from '../lib/content-index/stored-document.js'
import { BodyUses, type Wording } from '../lib/references/body.js'
import { cleanFields, fieldsUsing, rewordFields } from '../lib/references/fields.js'
import type { Target } from '../lib/references/mentions.js'
import { mapGently } from '../lib/time-slices.js'
import type { Draft } from '../lib/write-road/proposal.js'
import type { Actor } from '../schemas/event.js'

export interface Reference {
  document: StoredDocument
  referenceType: 'featuredImage' | 'embedded'
}

/** How many documents use a file, and how many of them were changed. */
export interface Rewritten {
  found: number
  changed: number
}

/** Which documents use a file, drafts included, and edits of all of them at once. */
export interface MediaReferences {
  /** Posts come before pages. */
  find(target: Target): Promise<Reference[]>
  clean(target: Target, actor: Actor): Promise<Rewritten>
  /** Whether `clean` would change nothing. */
  isCleaned(target: Target): Promise<boolean>
  reword(target: Target, wording: Wording, actor: Actor): Promise<Rewritten>
}

declare module 'fastify' {
  interface FastifyInstance {
    mediaReferences: MediaReferences
  }
}

/** `body` is absent if the body does not use the file, or cannot be parsed. */
type Use = Reference & { body?: BodyUses }

export default fp(
  async (app) => {
    const { documents, markdown } = app

    /** The index names the few documents that may use the file. Only those are parsed. */
    async function findUses(target: Target): Promise<Use[]> {
      const uses: Use[] = []
      for (const { document, isInBody } of documents.index.mentioning(target)) {
        const text = isInBody ? await documents.index.bodyOf(document) : ''
        const outline = isInBody ? await markdown.outline(text) : undefined
        const body = outline && (await BodyUses.find(text, outline, target))
        const fields = fieldsUsing(document, target)
        if (fields.length === 0 && !((await body?.exist()) ?? text.includes(target.url))) continue
        const referenceType = fields.includes('featuredImage') ? 'featuredImage' : 'embedded'
        uses.push({ document, referenceType, body })
      }
      return uses
    }

    async function rewrite(
      target: Target,
      actor: Actor,
      draftFor: (use: Use) => Promise<Draft>,
    ): Promise<Rewritten> {
      let found = 0
      const changed = await documents.write.updateAll(
        async () => {
          const uses = await findUses(target)
          found = uses.length
          return mapGently(uses, async (use) => ({
            document: use.document,
            draft: await draftFor(use),
          }))
        },
        { actor },
      )
      return { found, changed }
    }

    app.decorate('mediaReferences', {
      find: findUses,
      clean: (target, actor) =>
        rewrite(target, actor, async ({ document, body }) => ({
          metadata: cleanFields(document, target),
          content: await body?.cleaned(),
        })),
      isCleaned: async (target) =>
        (await findUses(target)).every(
          ({ document, body }) => !body?.areShown && fieldsUsing(document, target).length === 0,
        ),
      reword: (target, wording, actor) =>
        rewrite(target, actor, async ({ document, body }) => ({
          metadata: rewordFields(document, target, wording),
          content: await body?.reworded(wording),
        })),
    } satisfies MediaReferences)
  },
  { name: 'media-references', dependencies: ['documents', 'markdown'], fastify: '5.x' },
)
