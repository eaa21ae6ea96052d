/** What one render may use. `lib/template/limits.ts` says what each counts. */
export const TEMPLATE_LIMITS = {
  includeDepth: 32,
  passes: 1_000_000,
  characters: 16 * 1024 * 1024,
  steps: 150_000_000,
}
