import { isIP } from 'node:net'
import ipaddr from 'ipaddr.js'

type Address = ipaddr.IPv4 | ipaddr.IPv6
type Range = [Address, number]

/** Link-local addresses, where clouds keep their credentials, are in neither. */
const NAMED_RANGES = new Map([
  ['loopback', ['127.0.0.0/8', '::1']],
  ['private', ['10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16', '100.64.0.0/10', 'fc00::/7']],
])

/** The only part of IPv6 that is given out for use on the internet. */
const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3')

/** Where a network with only IPv6 finds each IPv4 address. */
const NAT64 = ipaddr.parseCIDR('64:ff9b::/96')

/** Whether text can stand in `webhooks.allowedAddresses`. */
export function isAllowance(text: string): boolean {
  if (NAMED_RANGES.has(text)) return true
  const address = text.replace(/\/\d+$/, '')
  return isIP(address) !== 0 && (address === text || ipaddr.isValidCIDR(text))
}

/** Which addresses a webhook may be sent to: the public ones, and those that the operator names. */
export class AddressRules {
  readonly #allowed: Range[]

  constructor(allowances: readonly string[]) {
    this.#allowed = allowances.flatMap((text) => NAMED_RANGES.get(text) ?? text).map(rangeOf)
  }

  permits(text: string): boolean {
    if (isIP(text) === 0 || !ipaddr.isValid(text)) return false
    const address = destinationOf(text)
    return isPublic(address) || this.#allowed.some((range) => holds(range, address))
  }
}

function rangeOf(text: string): Range {
  if (text.includes('/')) return ipaddr.parseCIDR(text)
  const address = destinationOf(text)
  return [address, address.toByteArray().length * 8]
}

/** An IPv6 address that only wraps an IPv4 one is judged as that. */
function destinationOf(text: string): Address {
  const address = ipaddr.process(text)
  return holds(NAT64, address) ? ipaddr.fromByteArray(address.toByteArray().slice(-4)) : address
}

function isPublic(address: Address): boolean {
  return address.range() === 'unicast' && (address.kind() === 'ipv4' || holds(GLOBAL_IPV6, address))
}

function holds([first, bits]: Range, address: Address): boolean {
  return first.kind() === address.kind() && address.match(first, bits)
}
