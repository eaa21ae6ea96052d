import type { TemplateLimits } from './limits.js'

export interface RenderOptions {
  /** The site's IANA zone. */
  timezone: string
  /** Unix milliseconds; the clock by default. */
  now?: number
  /** Receives what the `log` filter is given, as a copy made of JSON values. */
  log?: (label: string, value: unknown) => void
  /** Called when the output depends on the current time, and so should not be kept for long. */
  onClockRead?: () => void
  limits?: Partial<TemplateLimits>
}
