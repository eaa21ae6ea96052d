/** A file that has no certain reading. The message is the cause, without the file's name. */
export class UnreadableDocument extends Error {
  override name = 'UnreadableDocument'

  constructor(
    message: string,
    /** The line in the file, from 1. */
    readonly line?: number,
    /** The field at fault, if it is one field. */
    readonly field?: string,
  ) {
    super(message)
  }
}

/** A document that would not read back from its file as it was given. */
export class UnstorableDocument extends Error {
  override name = 'UnstorableDocument'

  constructor(
    message: string,
    /** The field at fault, if it is one field. */
    readonly field?: string,
  ) {
    super(message)
  }
}

export function unstorableField(field: string, cause: string): UnstorableDocument {
  return new UnstorableDocument(`The field "${field}" cannot be saved. ${cause}`, field)
}
