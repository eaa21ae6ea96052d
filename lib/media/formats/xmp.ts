/** The GPS properties of the standard, and those that drones write in their own namespaces. */
const PROPERTY = String.raw`(?:gps\w{0,40}|latitude|longitude|absolutealtitude)`
const PREFIX = String.raw`(?!xmlns:)[\w.-]{1,40}:`

// What is never closed runs to the end, which also keeps the search linear.
const ELEMENT = String.raw`<((?:${PREFIX})?${PROPERTY})(?=[\s/>])[^<>]*?(?:/>|>[^]*?(?:</\1\s*>|$))`
const ATTRIBUTE = String.raw`\s${PREFIX}${PROPERTY}\s*=\s*(?:"[^"]*"?|'[^']*'?)`
const POSITION = new RegExp(`${ELEMENT}|${ATTRIBUTE}`, 'gi')

/** A block of XMP with spaces in the place of its position: still XML, and of the same length. */
export function xmpWithoutPosition(block: Buffer): Buffer {
  const text = block.toString('latin1')
  const blanked = text.replace(POSITION, (found) => ' '.repeat(found.length))
  return blanked === text ? block : Buffer.from(blanked, 'latin1')
}
