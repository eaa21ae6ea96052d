import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { scratch } from '../backup/support.js'

const OWN_MOUNTS = ['--user', '--map-root-user', '--mount']

function canMount() {
  try {
    execFileSync('unshare', [...OWN_MOUNTS, 'mount', '-t', 'tmpfs', 'tmpfs', '/tmp'], {
      stdio: 'ignore',
    })
    return true
  } catch {
    return false
  }
}

export const NEEDS_MOUNTS = { skip: !canMount() && 'Needs Linux with user namespaces' }

/** A real file system of a few megabytes. Only processes that are started under `prefix` see it. */
export async function smallDisk(t, megabytes) {
  const dir = await scratch(t)
  const script = 'mount -t tmpfs -o size="$1"m tmpfs "$0" && echo && exec cat'
  const holder = spawn('unshare', [...OWN_MOUNTS, 'sh', '-c', script, dir, megabytes])
  t.teardown(() => holder.kill())
  await once(holder.stdout, 'data')

  const prefix = [
    'nsenter',
    `--target=${holder.pid}`,
    '--user',
    '--mount',
    '--preserve-credentials',
  ]
  const run = (...command) => execFileSync(prefix[0], [...prefix.slice(1), ...command])
  /** Where this process finds a path of the disk. */
  const at = (path = '') => join(`/proc/${holder.pid}/root`, dir, path)
  let fillers = 0
  return {
    ...{ dir, prefix, at },
    fill() {
      try {
        writeFileSync(at(`filler-${fillers++}`), Buffer.alloc(megabytes * 2 ** 20))
      } catch (error) {
        if (error.code !== 'ENOSPC') throw error
      }
    },
    free() {
      while (fillers > 0) rmSync(at(`filler-${--fillers}`))
    },
    makeReadOnly: (path) => run('mount', '--bind', '-o', 'ro', join(dir, path), join(dir, path)),
    makeWritable: (path) => run('mount', '-o', 'remount,bind,rw', join(dir, path)),
  }
}
