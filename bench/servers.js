// Aerie and the ceiling, each on the first core. The load comes from the second.
import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { setTimeout as pause } from 'node:timers/promises'
import { ADMIN, startProcess, startServer } from '../scripts/start-server.js'
import { benchFile } from './corpus.js'

export const onCore = (core) => ['taskset', '-c', String(core)]

export const startAerie = ({ site }) => startServer(site, { prefix: onCore(0) })

export const startCeiling = (bytes) =>
  startProcess([...onCore(0), process.execPath, benchFile('ceiling.js'), String(Math.round(bytes))])

export async function ask({ url }, path, options) {
  const response = await fetch(url + path, options)
  const text = await response.text()
  assert.ok(response.ok, `${path} answered ${response.status}: ${text.slice(0, 200)}`)
  return text
}

export async function signIn(server) {
  const form = { method: 'POST', body: new URLSearchParams(ADMIN) }
  return `Bearer ${JSON.parse(await ask(server, '/api/auth/login', form)).data.token}`
}

export function residentMegabytes({ pid }) {
  return /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024
}

/** The processor time that a process has used, in steps of 10 ms. */
export function busyMs({ pid }) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ')
  return (Number(fields[11]) + Number(fields[12])) * 10
}

/** Waits until a process uses under 4% of a core, as when history has taken in a new site. */
export async function untilIdle(server) {
  for (let before = -Infinity; busyMs(server) - before > 10; await pause(500))
    before = busyMs(server)
}
