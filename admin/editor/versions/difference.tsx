import './difference.css'
import { Equal } from 'lucide-react'
import { type ReactNode, useMemo, useState } from 'react'
import type { CollectionSummary } from '../../../schemas/collection'
import { Empty } from '../../ui/states'
import { plural } from '../../ui/words'
import { changedKeys, type Snapshot, valueAt } from '../saving/snapshot'
import { labelOf, wordsOf } from './field-words'
import { type Passage, passagesOf, type Piece, piecesOf } from './passages'

const LINES_AROUND = 2

/** The title first and the body last, as in the editor. */
export function inReadingOrder(keys: string[]): string[] {
  const rank = (key: string) => Number(key === 'content') - Number(key === 'title')
  return keys.toSorted((one, other) => rank(one) - rank(other))
}

export function Pieces({ pieces, Mark }: { pieces: Piece[]; Mark: 'ins' | 'del' | 'mark' }) {
  return pieces.map(({ text, isChanged }, at) => (isChanged ? <Mark key={at}>{text}</Mark> : text))
}

/** Lines that did not change, folded but for their ends. */
export function Unchanged({ text }: { text: string }) {
  const [isOpen, setOpen] = useState(false)
  const lines = text.trim().split('\n')
  const hidden = lines.length - 2 * LINES_AROUND
  const part = (some: string[]) => <p className="difference-same">{some.join('\n').trim()}</p>
  if (text.trim() === '') return null
  if (isOpen || hidden < 3) return part(lines)
  return (
    <>
      {part(lines.slice(0, LINES_AROUND))}
      <button type="button" className="difference-fold" onClick={() => setOpen(true)}>
        Show {plural(hidden, 'unchanged line')}
      </button>
      {part(lines.slice(-LINES_AROUND))}
    </>
  )
}

export function FieldFrame({ label, children }: { label: string; children: ReactNode }) {
  return (
    <div className="difference">
      <h3>{label}</h3>
      <div className="difference-lines">{children}</div>
    </div>
  )
}

function Changed({ passage }: { passage: Passage }) {
  const [before, after] = useMemo(() => piecesOf(passage), [passage])
  return (
    <>
      {passage.before && (
        <p className="difference-line" data-tone="danger" data-sign="−">
          <span className="visually-hidden">Removed: </span>
          <Pieces pieces={before} Mark="del" />
        </p>
      )}
      {passage.after && (
        <p className="difference-line" data-tone="success" data-sign="+">
          <span className="visually-hidden">Added: </span>
          <Pieces pieces={after} Mark="ins" />
        </p>
      )}
    </>
  )
}

function FieldDifference(props: { label: string; before: string; after: string }) {
  const { label, before, after } = props
  const passages = useMemo(() => passagesOf(before, after), [before, after])
  return (
    <FieldFrame label={label}>
      {passages.map((passage, at) =>
        passage.isSame ? (
          <Unchanged key={at} text={passage.after} />
        ) : (
          <Changed key={at} passage={passage} />
        ),
      )}
    </FieldFrame>
  )
}

/** What changes from one version to another, field by field. */
export function Difference(props: { collection: CollectionSummary; from: Snapshot; to: Snapshot }) {
  const { collection, from, to } = props
  const fields = inReadingOrder(changedKeys(from, to))
    .map((key) => ({ key, before: wordsOf(valueAt(from, key)), after: wordsOf(valueAt(to, key)) }))
    .filter(({ before, after }) => before !== after)
  if (fields.length === 0)
    return <Empty icon={Equal} title="No difference in the text or the fields" />
  return fields.map(({ key, ...sides }) => (
    <FieldDifference key={key} label={labelOf(collection, key)} {...sides} />
  ))
}
