import { Fault } from '../errors.js'
import { COST } from '../limits.js'
import { Chunk } from '../output/tokenizer.js'
import type { Branch, Place, Statement } from '../syntax/tree.js'
import { printedForm } from '../values/json.js'
import { charactersOf, isText, Mark, withMark } from '../values/marked.js'
import { followPath, parsePath } from '../values/paths.js'
import { admit, describe, isContainer, isForbiddenKey, isList } from '../values/value.js'
import { compileAssignment } from './assignment.js'
import { compileExpression, type Evaluate } from './expressions.js'
import { resolveInclude } from './include-path.js'
import type { Loop, Step } from './render.js'
import { UNKNOWN } from './scope.js'

// A block runs its body in its own stack frame, so that the deepest blocks in the deepest includes
// still fit the stack.

export function compileStatements(statements: Statement[]): Step[] {
  return statements.map(compileStatement)
}

function compileStatement(statement: Statement): Step {
  switch (statement.kind) {
    case 'text':
      return compileText(statement)
    case 'print':
      return compilePrint(statement.place, compileExpression(statement.value))
    case 'dotted':
      return compilePrint(statement.place, compileDottedKey(statement.text))
    case 'if':
      return compileIf(statement.branches)
    case 'each':
      return compileEach(statement)
    case 'set':
      return compileAssignment(statement)
    case 'include':
      return compileInclude(statement)
  }
}

function compileText({ place, text }: Statement & { kind: 'text' }): Step {
  const chunk = new Chunk(text)
  return (render) => {
    render.reach(place)
    render.output.writeChunk(chunk)
  }
}

function compilePrint(place: Place, valueOf: Evaluate): Step {
  return (render) => {
    render.reach(place)
    render.output.print(printedForm(valueOf(render), render.store))
  }
}

/** `{{ "a.b" }}` is the variable of that very name, else that path, else the string. */
function compileDottedKey(text: string): Evaluate {
  const literal = withMark(text, Mark.raw)
  const [name, ...keys] = parsePath(text) ?? []
  return (render) => {
    const spelled = render.find(text)
    if (spelled !== UNKNOWN) return spelled
    const root = name === undefined || isForbiddenKey(name) ? UNKNOWN : render.find(name)
    const value = root === UNKNOWN ? undefined : followPath(root, keys, render.store)
    return value === undefined ? literal : value
  }
}

function compileIf(parsed: Branch[]): Step {
  const branches = parsed.map(({ place, test, body }) => ({
    place,
    test: test && compileExpression(test),
    body: compileStatements(body),
  }))
  return (render) => {
    const chosen = branches.find(({ place, test }) => {
      render.reach(place)
      return !test || test(render)
    })
    if (chosen) for (const step of chosen.body) step(render)
  }
}

function compileEach({ place, source, body }: Statement & { kind: 'each' }): Step {
  const sourceOf = compileExpression(source)
  const steps = compileStatements(body)
  // The tag's expression is worked out once, so a pass does not pay for it again.
  const pass = { ...place, cost: COST.token }
  return (render) => {
    render.reach(place)
    const { store, loop: outer } = render
    const source = sourceOf(render)
    if (!source) return
    if (!isContainer(source)) {
      throw new Fault(`#each needs an array or an object, but got ${describe(source)}.`)
    }
    // Fixed now, so that what the body adds is not visited.
    const keys = isList(source) ? undefined : store.keys(source)
    const count = isList(source) ? store.current(source).length : (keys?.length ?? 0)
    const loop: Loop = { item: undefined, index: 0, key: undefined }
    render.loop = loop
    for (; loop.index < count; loop.index++) {
      render.reach(pass)
      render.meter.countPass()
      loop.key = keys?.[loop.index]
      loop.item = isList(source)
        ? admit(store.current(source)[loop.index])
        : store.field(source, loop.key ?? '')
      for (const step of steps) step(render)
    }
    render.loop = outer
  }
}

function compileInclude({ place, path }: Statement & { kind: 'include' }): Step {
  const pathOf = compileExpression(path)
  let last: { written: string; resolved: string } | undefined
  return (render) => {
    render.reach(place)
    const value = pathOf(render)
    if (!isText(value)) throw new Fault(`#include needs a string, but got ${describe(value)}.`)
    const written = charactersOf(value, render.meter)
    render.meter.spend(COST.call + written.length)
    if (last?.written !== written) last = { written, resolved: resolveInclude(written, place.file) }
    render.include(last.resolved)
  }
}
