import { isIP } from 'node:net'
import t from 'tap'
import { AddressRules, isAllowance } from '../../lib/webhooks/address-rules.js'
import { permittedAddresses } from '../../lib/webhooks/destination.js'

// Nothing here opens a socket or asks a name server.

const strict = new AddressRules([])
const words = (text) => text.trim().split(/\s+/)
const resolvingTo =
  (...addresses) =>
  async () =>
    addresses.map((address) => ({ address, family: isIP(address) }))

t.test('only public addresses are permitted', async (t) => {
  const refused = words(`
    0.0.0.0 0.1.2.3 10.0.0.1 100.64.0.1 127.0.0.1 127.255.255.254 169.254.0.1 172.16.0.1
    172.31.255.255 192.0.0.8 192.0.2.1 192.168.1.1 198.18.0.1 224.0.0.1 240.0.0.1 255.255.255.255
    :: ::1 0:0:0:0:0:0:0:1 fe80::1 fe80::1%eth0 fec0::1 fc00::1 fd12::1 ff02::1 2001:db8::1 4000::1
    ::ffff:127.0.0.1 ::ffff:7f00:1 ::FFFF:10.0.0.1 ::127.0.0.1 ::7f00:1 ::ffff:0:7f00:1
    64:ff9b::7f00:1 64:ff9b::10.0.0.1 64:ff9b:1::1 2002:7f00:1:: 2001::1 localhost 1.2.3 0x7f.1
  `)
  const permitted = words(`
    11.0.0.1 100.128.0.1 172.15.255.255 172.32.0.1 192.169.0.1 2600::1 2a00::1 ::ffff:11.0.0.1
    64:ff9b::b00:1
  `)
  t.same(
    [...refused, ...permitted, ''].filter((address) => strict.permits(address)),
    permitted,
  )
})

t.test('the operator allows what they name, and no more', async (t) => {
  const asked = words('127.0.0.1 ::1 ::ffff:127.0.0.1 10.0.0.5 10.0.1.5 fd00::5 169.254.0.1')
  const scenarios = [
    ['loopback', '127.0.0.1 ::1 ::ffff:127.0.0.1'],
    ['private', '10.0.0.5 10.0.1.5 fd00::5'],
    ['127.0.0.1', '127.0.0.1 ::ffff:127.0.0.1'],
    ['10.0.0.0/24', '10.0.0.5'],
    ['fd00::/8', 'fd00::5'],
  ]
  for (const [allowance, expected] of scenarios) {
    const rules = new AddressRules([allowance])
    t.ok(isAllowance(allowance))
    t.same(
      asked.filter((address) => rules.permits(address)),
      words(expected),
      allowance,
    )
  }
  t.same(
    words('all * host.test 10.0.0.0/33 10/8 ::/129 10.0.0.0/ constructor').filter(isAllowance),
    [],
  )
})

t.test('no spelling of an address gets past the rules', async (t) => {
  const hosts = words(`
    2130706433 0x7f000001 0x7f.1 0177.0.0.1 127.1 0 127.0.0.1. %31%32%37.0.0.1 ①②⑦.0.0.1 127。0。0。1
    [::1] [::] [0:0:0:0:0:ffff:127.0.0.1] [::ffff:a00:1] [::127.0.0.1]
  `)
  for (const host of hosts) {
    const found = permittedAddresses(new URL(`http://${host}/`), strict, resolvingTo('11.0.0.1'))
    await t.rejects(found, { code: 'AERIE_PRIVATE_ADDRESS' }, host)
  }
})

t.test('of the addresses of a name, only the permitted ones are used', async (t) => {
  const url = new URL('https://receiver.test/')
  t.same(await permittedAddresses(url, strict, resolvingTo('10.0.0.1', '11.0.0.1', '::1')), [
    { address: '11.0.0.1', family: 4 },
  ])
  await t.rejects(
    permittedAddresses(url, strict, resolvingTo('10.0.0.1', '::ffff:127.0.0.1')),
    /receiver.test is not a public address/,
  )
})
