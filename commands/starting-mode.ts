import { setFlagsFromString } from 'node:v8'

/**
 * V8 takes a start for a lasting load: it optimises code that never runs again, and grows its young
 * heap by 20 MB, which it keeps. This holds off both, and returns what ends that.
 */
export function enterStartingMode(): () => void {
  setFlagsFromString('--no-turbofan --semi-space-growth-factor=1')
  let hasEnded = false
  return () => {
    if (!hasEnded) setFlagsFromString('--turbofan --semi-space-growth-factor=2')
    hasEnded = true
  }
}
