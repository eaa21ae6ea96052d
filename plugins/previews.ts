import createError from '@fastify/error'
import type { FastifyReply } from 'fastify'
import fp from 'fastify-plugin'
import { newToken, sha256 } from '../lib/accounts/secrets.js'
import type { StoredDocument } from '../lib/content-index/stored-document.js'
import { InvalidDataError, onField } from '../lib/errors.js'
import { forFrame } from '../lib/history/framed-preview.js'
import {
  apiPreviewUrl,
  frontendPreviewUrl,
  isPreviewUrl,
  sitePreviewUrl,
} from '../lib/history/preview-urls.js'
import type { Answer } from '../lib/http/answer.js'
import { toSendable } from '../lib/long-text.js'
import { textSetting } from '../lib/site/settings.js'
import { startSweeping } from '../lib/state/sweeper.js'
import type { Preview } from '../lib/website/preview-content.js'
import type { PreviewLink } from '../schemas/history.js'

/** Links that show one document, draft or pending, to whoever has them. */
export interface Previews {
  /** `origin` is used if no public URL is configured. */
  createLink(document: StoredDocument, origin: string): Promise<PreviewLink>
  /** Sends what `produce` makes of a token's document, so that no cache or search engine keeps it. */
  serve(
    reply: FastifyReply,
    token: string,
    produce: (preview: Preview) => Answer | Promise<Answer>,
  ): Promise<void>
}

declare module 'fastify' {
  interface FastifyInstance {
    previews: Previews
  }
}

const PreviewGoneError = createError<[]>(
  'AERIE_PREVIEW_GONE',
  'This preview link has expired, or its document is gone. Ask for a new one.',
  404,
)

const HOUR_MS = 3_600_000

export default fp(
  async (app) => {
    const { database: state, documents, settings, config } = app
    const headers = {
      'cache-control': 'private, no-store',
      'x-robots-tag': 'noindex, nofollow',
      // The token is in the address, which must not reach the sites that a page links to.
      'referrer-policy': 'same-origin',
      'content-security-policy': `frame-ancestors ${config.adminOrigin ?? "'self'"}`,
    }

    settings.addRule(({ previewUrl = '' }) => {
      const text = typeof previewUrl === 'string' ? previewUrl.trim() : undefined
      if (previewUrl === null || text === '' || (text && isPreviewUrl(text))) return
      const message = 'previewUrl must be a URL such as https://example.com/preview.'
      throw onField('previewUrl', new InvalidDataError(), message)
    })

    const stopSweeping = await startSweeping(
      () => state.deleteFrom('previews').where('expires_at', '<=', Date.now()).execute(),
      (err) => app.log.error({ err }, 'Expired preview links could not be removed'),
    )
    app.addHook('onClose', stopSweeping)

    async function open(token: string): Promise<Preview> {
      const current = state.selectFrom('previews').selectAll().where('expires_at', '>', Date.now())
      const link = await current.where('token_digest', '=', sha256(token)).executeTakeFirst()
      if (link) await app.siteCluster?.catchUp()
      const known = link && documents.index.withId(link.document_id)
      const pending = known && (await app.pendingEdits.find(known))
      const shown = known && (await documents.rehearse(known.id, pending))
      if (!link || !shown) throw new PreviewGoneError()
      return { ...shown, formerly: link }
    }

    app.decorate('previews', {
      async createLink(document, origin) {
        const { id, slug, address } = document
        const [token, expiresAt] = [
          newToken(),
          Math.round(Date.now() + config.previewHours * HOUR_MS),
        ]
        const row = { token_digest: sha256(token), document_id: id, expires_at: expiresAt }
        await state
          .insertInto('previews')
          .values({ ...row, slug, address })
          .execute()

        const baseUrl = config.publicUrl ?? origin + config.basePath
        const siteUrl = sitePreviewUrl(baseUrl, document, token)
        const frontend = textSetting(settings.get(), 'previewUrl') ?? ''
        const url = isPreviewUrl(frontend)
          ? frontendPreviewUrl(frontend, document, token)
          : (siteUrl ?? apiPreviewUrl(baseUrl, document, token))
        return { token, url, siteUrl, expiresAt: new Date(expiresAt).toISOString() }
      },

      async serve(reply, token, produce) {
        reply.removeHeader('x-frame-options').headers(headers)
        const answer = forFrame(await produce(await open(token)), reply.request.url)
        await reply
          .code(answer.status)
          .headers(answer.headers)
          .send(await toSendable(answer.body))
      },
    } satisfies Previews)
  },
  { name: 'previews', dependencies: ['documents', 'settings', 'pending-edits'], fastify: '5.x' },
)
