export type LogicalOperator = '&&' | '||'
export type Comparison = '=' | '==' | '!=' | '===' | '!==' | '<' | '<=' | '>' | '>='
export type Operator = LogicalOperator | Comparison | '+' | '-' | '*' | '/' | '%' | '**'

/** Runs of operators, properties and filters are lists, so a long one adds no depth. */
export type Expression =
  | { kind: 'literal'; value: string | number | boolean }
  | { kind: 'name'; name: string }
  | { kind: 'this' | '@index' | '@key' }
  | { kind: 'array'; items: Expression[] }
  | { kind: 'object'; entries: [key: string, value: Expression][] }
  | { kind: 'member'; of: Expression; keys: Expression[] }
  | { kind: 'not' | 'negate'; operand: Expression }
  | { kind: 'chain'; first: Expression; rest: { operator: Operator; operand: Expression }[] }
  | { kind: 'choice'; test: Expression; then: Expression; otherwise: Expression }
  | { kind: 'filtered'; input: Expression; filters: FilterCall[] }

export interface FilterCall {
  name: string
  args: Expression[]
  line: number
}

/** Where a tag or a text starts, and the steps that reaching it costs. */
export interface Place {
  file: string
  line: number
  cost: number
}

export interface Branch {
  place: Place
  /** Absent for `#else`. */
  test?: Expression
  body: Statement[]
}

export type Statement =
  | { kind: 'text'; place: Place; text: string }
  | { kind: 'print'; place: Place; value: Expression }
  | { kind: 'dotted'; place: Place; text: string }
  | { kind: 'if'; branches: Branch[] }
  | { kind: 'each'; place: Place; source: Expression; body: Statement[] }
  /** `name` may be `this`, if there are keys. */
  | { kind: 'set'; place: Place; name: string; keys: Expression[]; value: Expression }
  | { kind: 'include'; place: Place; path: Expression }

export interface ParsedFile {
  body: Statement[]
  /** Every filter and include of the file, whether or not a render would reach it. */
  filters: FilterCall[]
  includes: { line: number; path: Expression }[]
}
