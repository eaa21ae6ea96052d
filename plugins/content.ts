import fp from 'fastify-plugin'
import aetherManagers from './aether-managers.js'
import blobs from './blobs.js'
import customPages from './custom-pages.js'
import declarations from './declarations.js'
import documentProblems from './document-problems.js'
import documents, { type DocumentsOptions } from './documents.js'
import hooks from './hooks.js'
import images from './images.js'
import links from './links.js'
import markdown from './markdown.js'
import mediaReferences from './media-references.js'
import mediaStore from './media-store.js'
import menu from './menu.js'
import pageTree from './page-tree.js'
import problems from './problems.js'
import renderer from './renderer.js'
import search from './search.js'
import settings from './settings.js'
import source from './source.js'
import themeValidator from './theme-validator.js'
import themes from './themes.js'
import website from './website.js'

/** All that a site is without accounts and routes: what commands and the server have in common. */
export default fp<DocumentsOptions>(
  async (app, options) => {
    await app.register(hooks)
    await app.register(problems)
    await app.register(source, options)
    await app.register(blobs)
    await app.register(settings, options)
    await app.register(menu, options)
    await app.register(markdown)
    await app.register(declarations, options)
    await app.register(documents, options)
    await app.register(pageTree)
    await app.register(mediaStore, options)
    await app.register(images, options)
    await app.register(mediaReferences)
    await app.register(themeValidator)
    await app.register(themes, options)
    await app.register(renderer)
    await app.register(customPages)
    await app.register(search)
    await app.register(website)
    await app.register(aetherManagers)
    await app.register(links)
    await app.register(documentProblems)
  },
  { name: 'content', dependencies: ['config', 'cluster', 'own-folder'], fastify: '5.x' },
)
