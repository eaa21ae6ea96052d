/** tap puts its loader into every child's NODE_OPTIONS, which makes a start several times slower. */
export const PLAIN_NODE =
  process.platform === 'win32'
    ? [process.execPath]
    : ['/usr/bin/env', 'NODE_OPTIONS=', process.execPath]
