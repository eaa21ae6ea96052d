import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import type { Read } from '../website/reads.js'

/** What a build knows of a file that it made. */
export interface Made {
  stamp: string
  /** What it is a copy of, or which page it holds. */
  origin: string
  reads: Read[]
  /** The resized images that it shows. */
  copies: string[]
  expiresAt?: number
}

/** `setting` stands for all that every page depends on: the theme, the settings, the options. */
export interface Ledger {
  setting: string
  files: Map<string, Made>
}

interface Stored {
  setting: string
  /** Each once, since many pages share them. */
  reads: Read[]
  files: [string, Omit<Made, 'reads'> & { reads: number[] }][]
}

/** A ledger only saves work, so one that is missing or damaged counts as empty. */
export function readLedger(file: string): Ledger {
  try {
    const { setting, reads, files } = JSON.parse(readFileSync(file, 'utf8')) as Stored
    const made = files.map(
      ([path, each]) =>
        [path, { ...each, reads: each.reads.map((number) => reads[number] as Read) }] as const,
    )
    return { setting, files: new Map(made) }
  } catch {
    return { setting: '', files: new Map() }
  }
}

export function writeLedger(file: string, { setting, files }: Ledger): void {
  const stored: Stored = { setting, reads: [], files: [] }
  const numbers = new Map<string, number>()
  function numberOf(read: Read): number {
    const key = read[1] + read[0]
    const number = numbers.get(key) ?? stored.reads.push(read) - 1
    numbers.set(key, number)
    return number
  }
  for (const [path, made] of files)
    stored.files.push([path, { ...made, reads: made.reads.map(numberOf) }])
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(`${file}.tmp`, JSON.stringify(stored))
  renameSync(`${file}.tmp`, file)
}
