/** Has the browser ask before the tab is left while work `isAtRisk`. Returns what ends that. */
export function askBeforeLeaving(isAtRisk = () => true): () => void {
  const ask = (event: Event) => isAtRisk() && event.preventDefault()
  addEventListener('beforeunload', ask)
  return () => removeEventListener('beforeunload', ask)
}
