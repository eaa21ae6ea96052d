import { setFlagsFromString } from 'node:v8'

/**
 * V8 takes all that survives while modules load for a sign of load, grows its young heap by 20 MB,
 * and keeps that. This stops the growth, and returns what lets it go on when real work needs it.
 */
export function holdYoungHeap(): () => void {
  setFlagsFromString('--semi-space-growth-factor=1')
  let isHeld = true
  return () => {
    if (isHeld) setFlagsFromString('--semi-space-growth-factor=2')
    isHeld = false
  }
}
