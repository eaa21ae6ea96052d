export interface ErrorDetail {
  /** The parameter that was wrong, such as `filter[price][gte]`. */
  field: string
  message: string
}

/** The server answered, but not with what was asked for. A failed connection is `fetch`'s error. */
export class AerieError extends Error {
  override readonly name = 'AerieError'
  /** The HTTP status. */
  readonly status: number
  /** Stable, unlike the message. `AERIE_UNEXPECTED_ANSWER` if something other than Aerie answered. */
  readonly code: string
  readonly details: ErrorDetail[]

  constructor(message: string, answer: { status: number; code: string; details?: ErrorDetail[] }) {
    super(message)
    this.status = answer.status
    this.code = answer.code
    this.details = answer.details ?? []
  }
}
