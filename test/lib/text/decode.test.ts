import iconv from 'iconv-lite'
import t from 'tap'
import { decodeText } from '../../../lib/text/decode.js'

const TEXT = '# Café “€4”\r\n'

t.test('Unicode is read with or without a byte order mark', async (t) => {
  for (const encoding of ['utf-8', 'utf-16le', 'utf-16be']) {
    for (const mark of ['', '\ufeff', '\ufeff\ufeff']) {
      t.equal(decodeText(iconv.encode(`${mark}${TEXT}😀`, encoding)), `${TEXT}😀`, encoding)
    }
  }
  t.equal(decodeText(iconv.encode(`\ufeff${TEXT}`, 'utf-32le')), TEXT)
})

t.test('anything else is Windows-1252', async (t) => {
  t.equal(decodeText(iconv.encode(TEXT, 'windows-1252')), TEXT)
  t.equal(decodeText(Uint8Array.of(0x80, 0x81)), '€\x81', 'an unassigned byte keeps its number')
})

t.test('only the given part of a buffer is read', async (t) => {
  t.equal(decodeText(Uint8Array.of(97, 98, 99).subarray(1, 2)), 'b')
})

t.test('a stray byte does not garble the UTF-8 around it', async (t) => {
  t.equal(
    decodeText(Buffer.concat([Buffer.from('Grüße, it'), Buffer.of(0x92, 0x73)])),
    'Grüße, it’s',
  )
  t.equal(decodeText(iconv.encode('“CAFÉ”', 'windows-1252')), '“CAFÉ”', 'É” is UTF-8 by chance')
})
