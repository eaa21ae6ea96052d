import fp from 'fastify-plugin'
import { wrongConfig } from '../lib/config/index.js'
import { AddressRules, isAllowance } from '../lib/webhooks/address-rules.js'
import { Dispatcher } from '../lib/webhooks/dispatcher.js'
import { Webhooks } from '../lib/webhooks/webhooks.js'

declare module 'fastify' {
  interface FastifyInstance {
    webhooks: Webhooks
  }
}

function rulesFrom(allowances: string[]): AddressRules {
  const wrong = allowances.find((text) => !isAllowance(text))
  if (wrong === undefined) return new AddressRules(allowances)
  const fault = `must list addresses, ranges, loopback or private, not "${wrong}"`
  throw wrongConfig('webhooks.allowedAddresses', fault)
}

export default fp(
  async (app) => {
    const settings = app.config.webhooks
    const parts = { state: app.database, settings, rules: rulesFrom(settings.allowedAddresses) }
    const dispatcher = new Dispatcher({ ...parts, log: app.log })
    app.decorate('webhooks', new Webhooks({ ...parts, onDue: () => dispatcher.wake() }))

    app.events.onRecorded(() => dispatcher.wake(settings.batchSeconds * 1000))
    // Not before the site can answer a receiver that calls back for the content.
    app.addHook('onReady', async () => dispatcher.start())
    app.addHook('onClose', () => dispatcher.stop())
  },
  { name: 'webhooks', dependencies: ['config', 'database', 'events'], fastify: '5.x' },
)
