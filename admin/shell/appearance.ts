import { createStore } from '../ui/store'

export const APPEARANCES = ['system', 'light', 'dark'] as const
export type Appearance = (typeof APPEARANCES)[number]

const KEY = 'aerie-appearance'

export const appearance = createStore<Appearance>('system')

/** Without a choice, applies the one that this browser remembers. */
export function applyAppearance(chosen?: Appearance): void {
  try {
    if (chosen) localStorage.setItem(KEY, chosen)
    chosen ??= APPEARANCES.find((each) => each === localStorage.getItem(KEY))
  } catch {
    // A browser that stores nothing keeps the choice until the page is left.
  }
  appearance.set(chosen ?? 'system')
  document.documentElement.dataset.appearance = appearance.get()
}
