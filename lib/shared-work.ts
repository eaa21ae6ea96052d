/** Work by key: whoever asks for what is under way waits for that, and starts nothing. */
export class SharedWork<Result> {
  readonly #underWay = new Map<string, Promise<Result>>()

  run(key: string, work: () => Promise<Result>): Promise<Result> {
    const result = this.#underWay.get(key) ?? work().finally(() => this.#underWay.delete(key))
    this.#underWay.set(key, result)
    return result
  }

  async drain(): Promise<void> {
    await Promise.allSettled(this.#underWay.values())
  }
}
