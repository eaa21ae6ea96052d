import { Monitor, Moon, Sun } from 'lucide-react'
import { readStored, writeStored } from '../ui/browser-storage'
import { createStore } from '../ui/store'

export const APPEARANCES = ['system', 'light', 'dark'] as const
export type Appearance = (typeof APPEARANCES)[number]

export const APPEARANCE_LOOKS = {
  system: { label: 'Match the system', icon: Monitor },
  light: { label: 'Light', icon: Sun },
  dark: { label: 'Dark', icon: Moon },
}

const KEY = 'appearance'

export const appearance = createStore<Appearance>('system')

/** Without a choice, applies the one that this browser remembers. */
export function applyAppearance(chosen?: Appearance): void {
  if (chosen) writeStored(KEY, chosen)
  appearance.set(chosen ?? APPEARANCES.find((each) => each === readStored(KEY)) ?? 'system')
  document.documentElement.dataset.appearance = appearance.get()
}
