import { useMemo } from 'react'
import { useAfterPause } from '../../ui/use-after-pause'
import { plural } from '../../ui/words'

const PAUSE_MS = 300
const WORDS_A_MINUTE = 220

/** Addresses and tags are no words. Each Chinese or Japanese character counts as one. */
function countWords(markdown: string): number {
  const prose = markdown
    .replace(/\]\([^()\n]{0,2000}\)|<[^<>\n]{1,2000}>|^ *\d+[.)] /gm, ' ')
    .replace(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/gu, ' $& ')
  return prose.split(/\s+/).filter((part) => /[\p{L}\p{N}]/u.test(part)).length
}

export function WordCount({ content }: { content: string }) {
  const settled = useAfterPause(content, PAUSE_MS)
  const count = useMemo(() => countWords(settled), [settled])
  const minutes = Math.round(count / WORDS_A_MINUTE)
  return (
    <p className="writing-count">
      {plural(count, 'word')}
      {minutes > 1 && ` · ${minutes} min`}
    </p>
  )
}
