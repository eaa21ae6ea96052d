import type { LookupAddress } from 'node:dns'
import { lookup } from 'node:dns/promises'
import { isIP } from 'node:net'
import { setTimeout as pause } from 'node:timers/promises'
import { onField } from '../errors.js'
import type { AddressRules } from './address-rules.js'
import { PrivateAddressError } from './errors.js'

export type Resolver = (name: string) => Promise<LookupAddress[]>

const LOOKUP_PATIENCE_MS = 2000

const systemResolver: Resolver = (name) => lookup(name, { all: true })

/**
 * The addresses of a URL's host that the rules permit: at least one, or it throws. `URL` has
 * already turned every other spelling of an address, such as 0x7f.1, into the plain one.
 */
export async function permittedAddresses(
  { hostname }: URL,
  rules: AddressRules,
  resolve = systemResolver,
): Promise<LookupAddress[]> {
  const host = hostname.replace(/^\[(.*)\]$/, '$1')
  const family = isIP(host)
  const found = family === 0 ? await resolve(host) : [{ address: host, family }]
  const permitted = found.filter(({ address }) => rules.permits(address))
  if (permitted.length === 0) throw new PrivateAddressError(host)
  return permitted
}

/** Refuses a URL that is known to be out of bounds. A name that does not resolve yet may later. */
export async function checkDestination(url: URL, rules: AddressRules): Promise<void> {
  const patience = pause(LOOKUP_PATIENCE_MS, undefined, { ref: false })
  await Promise.race([permittedAddresses(url, rules), patience]).catch((error: unknown) => {
    if (error instanceof PrivateAddressError) throw onField('url', error)
  })
}
