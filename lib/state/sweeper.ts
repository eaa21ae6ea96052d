const SWEEP_EVERY_MS = 10 * 60_000

/** Sweeps now and then every ten minutes, without keeping the process alive. Returns the stop. */
export async function startSweeping(
  sweep: () => Promise<unknown>,
  onFailure: (error: unknown) => void,
): Promise<() => Promise<void>> {
  let latest = sweep().catch(onFailure)
  await latest
  const timer = setInterval(() => {
    latest = sweep().catch(onFailure)
  }, SWEEP_EVERY_MS).unref()

  return async () => {
    clearInterval(timer)
    await latest
  }
}
