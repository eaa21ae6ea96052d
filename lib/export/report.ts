// What a build tells of itself.

export interface Progress {
  step: 'waiting' | 'reading' | 'rendering' | 'copying'
  done: number
  /** 0 while it is not known. */
  total: number
}

/** `aerie build --json` prints this. */
export interface Summary {
  outputDir: string
  /** All that the export holds. */
  files: number
  rendered: number
  written: number
  removed: number
  warnings: string[]
}
