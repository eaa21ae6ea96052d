export {
  FrontMatterError,
  type FrontMatterLimits,
  isDeeperThan,
  repeatedKey,
  UnwritableValue,
} from './faults.js'
export { opensLikeFrontMatter } from './fences.js'
export { type KnownKey, knownKey, roleAt } from './keys.js'
export { type FrontMatter, readFrontMatter } from './read.js'
export { alignItems } from './steps.js'
export { type Entry, isSameJson, objectOf, ownValue } from './tree.js'
export { writeFrontMatter } from './write.js'
