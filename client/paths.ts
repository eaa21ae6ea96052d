// Dotted paths, as the content API reads them: they reach into objects, and a list adds nothing.

/** `'a' | 'a.b'` for `{ a: { b: string }[] }`. */
export type PathsIn<Value> = Value extends readonly (infer Element)[]
  ? PathsIn<Element>
  : Value extends object
    ? { [Key in keyof Value & string]: Key | `${Key}.${PathsIn<Value[Key]>}` }[keyof Value & string]
    : never

/** `'a'` for `'a.b'`. */
export type FirstKey<Path> = Path extends `${infer Key}.${string}` ? Key : Path

/** `'b'` for `'a.b'` and `'a'`. */
export type PathBelow<Path, Key> = Path extends `${Key & string}.${infer Rest}` ? Rest : never

/** Only these paths of a value. */
export type PickPaths<Value, Path> = [Path] extends [never]
  ? Value
  : Value extends readonly (infer Element)[]
    ? PickPaths<Element, Path>[]
    : Value extends object
      ? {
          [Key in keyof Value as Key & FirstKey<Path>]: Key extends Path
            ? Value[Key]
            : PickPaths<Value[Key], PathBelow<Path, Key>>
        }
      : Value
