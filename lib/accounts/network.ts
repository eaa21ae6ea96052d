import { isIPv6 } from 'node:net'

/**
 * What one visitor can be held to: an IPv4 address, or the /64 of an IPv6 address, since a single
 * connection is given all of that. A port, which some proxies forward, is dropped.
 */
export function networkOf(address = ''): string {
  const host = address.replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2').replace(/%.*/, '')
  if (!isIPv6(host)) return host

  const groups = groupsOf(host)
  if (groups.slice(0, 6).join(':') !== '0:0:0:0:0:ffff')
    return `${groups.slice(0, 4).join(':')}::/64`
  // An IPv4 address, as a socket that takes both kinds reports it.
  const words = groups.slice(6).map((group) => parseInt(group, 16))
  return words.flatMap((word) => [word >> 8, word & 0xff]).join('.')
}

/** The eight groups of an IPv6 address, in the one spelling that `URL` gives them. */
function groupsOf(address: string): string[] {
  const [head = [], tail = []] = new URL(`http://[${address}]`).hostname
    .slice(1, -1)
    .split('::')
    .map((side) => side.split(':').filter(Boolean))
  return [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail]
}
