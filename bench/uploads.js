// What ten uploads of 90 MiB at once cost a server, on Linux: node bench/uploads.js
// Each kind of file gets a fresh server. It fails if memory rises by 100 MiB or more.
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { Agent, get, request } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import sharp from 'sharp'
import { ADMIN, startServer } from '../scripts/start-server.js'

const MIB = 2 ** 20
const [UPLOADS, FILE_BYTES, MOST_RISE_MIB] = [10, 90 * MIB, 100]
const READ_EVERY_MS = 10
const POSITION = { IFD3: { GPSLatitudeRef: 'N', GPSLatitude: '48/1 51/1 29/1' } }

const noise = (side) =>
  sharp(randomBytes(side * side * 3), { raw: { width: side, height: side, channels: 3 } })

/** The photos have a position, so that they take the longest way through the server. */
const FILES = {
  'film.mp4': async () => randomBytes(FILE_BYTES),
  'scan.png': () => noise(5600).withExif(POSITION).png({ compressionLevel: 0 }).toBuffer(),
  // A motion photo is such a file: an image with a film after it.
  'motion.jpg': async () => {
    const photo = await noise(2000).withExif(POSITION).jpeg().toBuffer()
    return Buffer.concat([photo, randomBytes(FILE_BYTES - photo.length)])
  },
}

function memoryMib(pid, measure) {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8')
  return Number(new RegExp(`${measure}:\\s*(\\d+)`).exec(status)[1]) / 1024
}

async function upload(url, token, name, bytes) {
  const headers = {
    authorization: `Bearer ${token}`,
    'content-type': 'multipart/form-data; boundary=bench-boundary',
  }
  const sending = request(`${url}/api/media/upload`, { method: 'POST', headers })
  sending.write(
    `--bench-boundary\r\nContent-Disposition: form-data; name="file"; filename="${name}"\r\n\r\n`,
  )
  sending.write(bytes)
  const [response] = await once(sending.end('\r\n--bench-boundary--\r\n'), 'response')
  const answer = await text(response)
  if (response.statusCode !== 201) throw new Error(`${name} was refused: ${answer}`)
}

/** Reads a list again and again until `work` is done, and tells how long the reads took. */
async function readDuring(url, work) {
  const agent = new Agent({ keepAlive: true })
  const times = []
  let isDone = false
  async function keepReading() {
    while (!isDone) {
      const began = performance.now()
      const [response] = await once(get(`${url}/api/content/posts`, { agent }), 'response')
      const answer = await text(response)
      if (response.statusCode !== 200) throw new Error(`A read failed: ${answer}`)
      times.push(performance.now() - began)
      await sleep(READ_EVERY_MS)
    }
  }
  await Promise.all([keepReading(), work.finally(() => (isDone = true))])
  agent.destroy()
  times.sort((a, b) => a - b)
  return `${times[times.length >> 1].toFixed(1)}, ${times.at(-1).toFixed(0)}`
}

async function measure(name, bytes) {
  const dir = mkdtempSync(join(tmpdir(), 'aerie-bench-'))
  mkdirSync(join(dir, 'content'))
  // At its usual cost, signing in would set the peak before any upload does.
  const server = await startServer(dir, { env: { AERIE_ARGON2_MEMORY_KB: '64' } })
  try {
    const login = { method: 'POST', body: new URLSearchParams(ADMIN) }
    const { token } = (await (await fetch(`${server.url}/api/auth/login`, login)).json()).data
    const idle = await readDuring(server.url, sleep(1000))
    const before = memoryMib(server.pid, 'VmRSS')
    const began = performance.now()
    const uploads = Array.from({ length: UPLOADS }, () => upload(server.url, token, name, bytes))
    const busy = await readDuring(server.url, Promise.all(uploads))
    const seconds = (performance.now() - began) / 1000
    const rise = memoryMib(server.pid, 'VmHWM') - before
    const figures = [(bytes.length / MIB).toFixed(0), seconds.toFixed(1), rise.toFixed(0)]
    console.log(`| ${[name, ...figures, idle, busy].join(' | ')} |`)
    if (rise >= MOST_RISE_MIB) process.exitCode = 1
  } finally {
    await server.stop()
    rmSync(dir, { recursive: true })
  }
}

console.log(
  '| File | MiB | Seconds | Rise in peak memory, MiB | Read before, ms | Read meanwhile, ms |',
)
console.log('| | | | | median, slowest | median, slowest |')
for (const [name, make] of Object.entries(FILES)) await measure(name, await make())
