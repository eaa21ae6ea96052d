import fp from 'fastify-plugin'
import { UnfinishedWork } from '../lib/media/unfinished-work.js'
import type { Target } from '../lib/references/mentions.js'
import type { Actor } from '../schemas/event.js'
import type { MediaFile } from '../schemas/media.js'
import type { Rewritten } from './media-references.js'

/** Deleting an upload together with its uses, so that a crash leaves both done or neither. */
export interface MediaRemoval {
  /** Takes a file out of the documents, and then moves it to the trash. */
  cleanAndDiscard(file: MediaFile, target: Target, actor: Actor): Promise<Rewritten>
}

declare module 'fastify' {
  interface FastifyInstance {
    mediaRemoval: MediaRemoval
  }
}

interface CleanUp {
  target: Target
  actor: Actor
}

export default fp(
  async (app) => {
    const { mediaStore, mediaReferences, trash, log } = app
    const cleanUps = new UnfinishedWork<CleanUp>(app.ownFolder, 'clean-ups', log)

    /** The documents change all at once. If they have not, nothing has happened. */
    async function finish({ target, actor }: CleanUp): Promise<void> {
      const file = mediaStore.findByUrl(target.url)
      if (file && (await mediaReferences.isCleaned(target))) await trash.discardUpload(file, actor)
    }

    app.addHook('onReady', () => cleanUps.finishAll(finish))

    app.decorate('mediaRemoval', {
      cleanAndDiscard: (file, target, actor) =>
        cleanUps.during({ target, actor }, async () => {
          // The documents go first: if they cannot be saved, the file that they show is still there.
          const rewritten = await mediaReferences.clean(target, actor)
          await trash.discardUpload(file, actor)
          return rewritten
        }),
    } satisfies MediaRemoval)
  },
  {
    name: 'media-removal',
    dependencies: ['own-folder', 'media-store', 'media-references', 'trash'],
    fastify: '5.x',
  },
)
