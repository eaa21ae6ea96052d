import { useEffect, useRef } from 'react'
import { Button } from '../ui/button'
import { Notice } from '../ui/notice'
import { describeChange, type Entry } from './entries'

interface Props {
  base: Entry[]
  stored: Entry[]
  onTakeTheirs: () => void
  onKeepMine: () => void
}

export function ConflictNotice({ base, stored, onTakeTheirs, onKeepMine }: Props) {
  const frame = useRef<HTMLDivElement>(null)
  useEffect(() => {
    frame.current?.scrollIntoView({ block: 'nearest' })
  }, [])
  const choices = (
    <>
      <Button onClick={onTakeTheirs}>Use theirs</Button>
      <Button onClick={onKeepMine}>Save mine over it</Button>
    </>
  )
  return (
    <div ref={frame}>
      <Notice tone="warning" actions={choices}>
        <strong>The menu changed while you were editing.</strong> Someone{' '}
        {describeChange(base, stored)}.
      </Notice>
    </div>
  )
}
