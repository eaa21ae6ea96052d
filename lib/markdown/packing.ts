// What passes between the server and a worker goes as the bytes of its JSON. The channel copies a
// message several times in one go, and bytes are the least to copy. The rest is done with pauses.
import { asBuffer } from '../bytes.js'
import { decodeGently, encodeGently, isLarge, pauseIfLarge } from '../large-texts.js'

export async function pack(value: object): Promise<Buffer> {
  const json = JSON.stringify(value)
  return isLarge(json) ? encodeGently(json) : Buffer.from(json)
}

export async function unpack<Value>(bytes: Uint8Array): Promise<Value> {
  const value = JSON.parse(await decodeGently(asBuffer(bytes))) as Value
  await pauseIfLarge(bytes)
  return value
}
