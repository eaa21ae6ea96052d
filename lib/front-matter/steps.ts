import type { Json, JsonObject } from '../../schemas/json.js'
import { isJsonObject, isSameJson, ownValue } from '../json.js'
import type { Member, Node } from './tree.js'

/** One member of a map or list as it should be after an edit. */
export interface Step {
  key: string | number
  value: Json
  /** What it is made from; undefined for a new one. */
  member?: Member
  /** `keep` leaves its text alone, `patch` changes the least, `write` starts afresh. */
  action: 'keep' | 'patch' | 'write'
}

const NO_KEYS: ReadonlySet<string> = new Set()

/**
 * How to turn a map or list into `value` member by member, or undefined if it is of another kind.
 * Members that no step names are removed. Keys in `restated` are written afresh in any case.
 */
export function stepsFor(node: Node, value: Json, restated = NO_KEYS): Step[] | undefined {
  const { members } = node
  if (!members) return undefined
  if (isJsonObject(node.value) && isJsonObject(value)) {
    return mapSteps(members, node.value, value, restated)
  }
  if (!Array.isArray(node.value) || !Array.isArray(value)) return undefined
  const origins = alignItems(node.value, value)
  return value.map((item, index) => stepFrom(members[origins[index] ?? -1], index, item))
}

/**
 * For each new item, the index of the old one that it is made from: an equal one if there is any,
 * else the unused one that stood in its place.
 */
export function alignItems(oldItems: Json[], newItems: Json[]): (number | undefined)[] {
  const indexesByValue = new Map<string, number[]>()
  for (let index = oldItems.length - 1; index >= 0; index--) {
    const value = JSON.stringify(oldItems[index])
    const indexes = indexesByValue.get(value) ?? []
    indexes.push(index)
    indexesByValue.set(value, indexes)
  }
  const equals = newItems.map((item) => indexesByValue.get(JSON.stringify(item))?.pop())

  const used = new Set(equals)
  let next = 0
  return equals.map((equal) => {
    const origin = equal ?? (next < oldItems.length && !used.has(next) ? next : undefined)
    if (origin === undefined) return undefined
    used.add(origin)
    next = origin + 1
    return origin
  })
}

function mapSteps(
  members: Member[],
  old: JsonObject,
  value: JsonObject,
  restated: ReadonlySet<string>,
): Step[] {
  const ownKeys = new Set(members.filter((member) => !member.isMerge).map(({ key }) => key))
  // A key that a merge lends can only be removed together with the merge.
  const keepsMerges = Object.keys(old).every((key) => ownKeys.has(key) || Object.hasOwn(value, key))

  const steps: Step[] = []
  for (const member of members) {
    const key = String(member.key)
    const wanted = ownValue(value, key)
    if (member.isMerge) {
      if (keepsMerges) steps.push(stepFrom(member, key, member.node.value))
    } else if (wanted !== undefined) {
      const step = stepFrom(member, key, wanted)
      steps.push(restated.has(key) ? { ...step, action: 'write' } : step)
    }
  }
  for (const [key, wanted] of Object.entries(value)) {
    const isLent = keepsMerges && !restated.has(key) && isSameJson(ownValue(old, key), wanted)
    if (!ownKeys.has(key) && !isLent) steps.push(stepFrom(undefined, key, wanted))
  }
  return steps
}

function stepFrom(member: Member | undefined, key: string | number, value: Json): Step {
  if (!member) return { key, value, action: 'write' }
  return { key, value, member, action: isSameJson(member.node.value, value) ? 'keep' : 'patch' }
}
