import './conflict-dialog.css'
import { useId, useMemo, useState } from 'react'
import { nounOf } from '../../documents/nouns'
import { Button } from '../../ui/button'
import { Dialog } from '../../ui/dialog'
import { toastError } from '../../ui/toast'
import { resolve } from '../saving/deeds'
import type { Conflict } from '../saving/merge'
import type { Saver } from '../saving/saver'
import { type Changes, textAt, valueAt, valuesAt } from '../saving/snapshot'
import { FieldFrame, inReadingOrder, Pieces, Unchanged } from './difference'
import { labelOf, wordsOf } from './field-words'
import { combine, likelySide, type Passage, passagesOf, piecesOf, type Side } from './passages'

const NAMES = { mine: 'Mine', theirs: 'Theirs', both: 'Both' }

interface PairProps {
  name: string
  passage: Passage
  /** Without any, the two are only shown. */
  sides: Side[]
  chosen: Side
  onChoose: (side: Side) => void
}

function Pair({ name, passage, sides, chosen, onChoose }: PairProps) {
  const group = useId()
  const { before, after } = passage
  const [theirs, mine] = useMemo(() => piecesOf({ before, after }), [before, after])
  const half = (side: 'mine' | 'theirs') => (
    <div
      className="difference-line"
      data-tone={side === 'mine' ? 'info' : 'warning'}
      data-dropped={(sides.length > 0 && chosen !== side && chosen !== 'both') || undefined}
    >
      <span className="conflict-side">{NAMES[side]}</span>
      <Pieces pieces={side === 'mine' ? mine : theirs} Mark="mark" />
      {(side === 'mine' ? after : before).trim() === '' && <i>Nothing</i>}
    </div>
  )
  return (
    <div className="conflict-pair">
      {half('mine')}
      {half('theirs')}
      {sides.length > 0 && (
        <div className="conflict-choice" role="radiogroup" aria-label={name}>
          {sides.map((side) => (
            <label key={side}>
              <input
                type="radio"
                name={group}
                checked={chosen === side}
                onChange={() => onChoose(side)}
              />
              {NAMES[side]}
            </label>
          ))}
        </div>
      )}
    </div>
  )
}

/** Shows both versions of each field that clashes, and asks which to keep. */
export function ConflictDialog(props: { saver: Saver; conflict: Conflict; onClose: () => void }) {
  const { saver, conflict, onClose } = props
  const { collection, state } = saver.edit
  const [mine, { theirs, keys, base }] = [state.edited, conflict]
  /** By field, or for the body by the passage's number. Absent until combining starts. */
  const [choices, setChoices] = useState<Map<string | number, Side>>()
  const passages = useMemo(
    () => passagesOf(textAt(theirs, 'content'), textAt(mine, 'content')),
    [mine, theirs],
  )

  function sideAt(place: string | number): Side {
    const passage = typeof place === 'number' ? passages[place] : undefined
    return choices?.get(place) ?? (passage ? likelySide(passage, textAt(base, 'content')) : 'mine')
  }

  function combined(): Changes {
    const values = keys.map((key) => {
      if (key === 'content') return [key, combine(passages, sideAt)] as const
      return [key, valueAt(sideAt(key) === 'mine' ? mine : theirs, key)] as const
    })
    return Object.fromEntries(values)
  }

  function pair(place: string | number, name: string, passage: Passage) {
    const canJoin = typeof place === 'number' && passage.before !== '' && passage.after !== ''
    const sides: Side[] = canJoin ? ['mine', 'theirs', 'both'] : ['mine', 'theirs']
    const onChoose = (side: Side) => setChoices(new Map(choices).set(place, side))
    const shown = { name, passage, onChoose, sides: choices ? sides : [], chosen: sideAt(place) }
    return <Pair key={place} {...shown} />
  }

  const keep = (values: Changes) => void resolve(saver, values).catch(toastError)
  const footer = (
    <>
      <Button kind="quiet" onClick={() => setChoices(choices ? undefined : new Map())}>
        {choices ? 'Back' : 'Combine…'}
      </Button>
      {!choices && <Button onClick={() => keep(valuesAt(theirs, keys))}>Keep theirs</Button>}
      <Button kind="primary" onClick={() => keep(choices ? combined() : {})}>
        {choices ? 'Keep this combination' : 'Keep mine'}
      </Button>
    </>
  )
  return (
    <Dialog title="Choose what to keep" size="large" onClose={onClose} footer={footer}>
      <p className="muted" tabIndex={0}>
        This {nounOf(collection)} was changed elsewhere too, in the same places. What you do not
        keep stays in its history.
      </p>
      {inReadingOrder(keys).map((key) => {
        const label = labelOf(collection, key)
        const [before, after] = [wordsOf(valueAt(theirs, key)), wordsOf(valueAt(mine, key))]
        return (
          <FieldFrame key={key} label={label}>
            {key !== 'content' && pair(key, label, { before, after, isSame: false })}
            {key === 'content' &&
              passages.map((passage, at) => {
                if (passage.isSame) return <Unchanged key={at} text={passage.after} />
                const start = (passage.after.trim() || passage.before.trim()).slice(0, 40)
                return pair(at, `Passage “${start}”`, passage)
              })}
          </FieldFrame>
        )
      })}
    </Dialog>
  )
}
