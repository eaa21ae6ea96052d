import { readFileSync, renameSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import type { Read } from '../website/reads.js'
import { asWriteFailure } from './write-failure.js'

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
  /** The index's mark when the reads were last found true. */
  mark: string
  files: Map<string, Made>
}

interface Stored {
  setting: string
  mark: string
  /** Each once, since many pages share them. */
  reads: Read[]
  files: [
    path: string,
    stamp: string,
    origin: string,
    reads: number[],
    copies: string[],
    expiresAt: number | null,
  ][]
}

/** A ledger only saves work, so one that is missing or damaged counts as empty. */
export function readLedger(file: string): Ledger {
  try {
    const stored = JSON.parse(readFileSync(file, 'utf8')) as Stored
    const files = new Map<string, Made>()
    for (const [path, stamp, origin, numbers, copies, expiresAt] of stored.files) {
      const reads = numbers.map((number) => stored.reads[number] as Read)
      files.set(path, { stamp, origin, reads, copies, expiresAt: expiresAt ?? undefined })
    }
    return { setting: stored.setting, mark: stored.mark, files }
  } catch {
    return { setting: '', mark: '', files: new Map() }
  }
}

export function writeLedger(file: string, { setting, mark, files }: Ledger): void {
  const stored: Stored = { setting, mark, reads: [], files: [] }
  const numbers = new Map<string, number>()
  function numberOf(read: Read): number {
    let number = numbers.get(read[0])
    if (number === undefined || stored.reads[number]?.[1] !== read[1]) {
      numbers.set(read[0], (number = stored.reads.push([read[0], read[1]]) - 1))
    }
    return number
  }
  for (const [path, { stamp, origin, reads, copies, expiresAt = null }] of files) {
    stored.files.push([path, stamp, origin, reads.map(numberOf), copies, expiresAt])
  }
  try {
    writeFileSync(`${file}.tmp`, JSON.stringify(stored))
    renameSync(`${file}.tmp`, file)
  } catch (error) {
    throw asWriteFailure(error, dirname(file))
  }
}
