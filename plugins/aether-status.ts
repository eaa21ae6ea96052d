import fp from 'fastify-plugin'

/** Aether hides a document with no status, so a site that comes from Aether must go on doing so. */
export default fp(
  async (app) => {
    await app.users.afterImport(async () => {
      if (app.settings.get().defaultStatus !== undefined) return
      if (!app.documents.index.hasDocumentWithoutStatus()) return
      await app.settings.update({ defaultStatus: 'draft' })
      app.log.info('Some documents have no status, so the setting defaultStatus is now "draft"')
    })
  },
  { name: 'aether-status', dependencies: ['users', 'settings', 'documents'], fastify: '5.x' },
)
