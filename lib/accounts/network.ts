import { isIPv6 } from 'node:net'
import ipaddr from 'ipaddr.js'

/**
 * What one visitor can be held to: an IPv4 address, or the /64 of an IPv6 address, since a single
 * connection is given all of that. A port, which some proxies forward, is dropped.
 */
export function networkOf(address = ''): string {
  const host = address.replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2').replace(/%.*/, '')
  if (!isIPv6(host) || !ipaddr.isValid(host)) return host
  // A socket that takes both kinds reports an IPv4 address inside an IPv6 one.
  const parsed = ipaddr.process(host)
  if (parsed.kind() === 'ipv4') return parsed.toString()
  return `${parsed.toNormalizedString().split(':', 4).join(':')}::/64`
}
