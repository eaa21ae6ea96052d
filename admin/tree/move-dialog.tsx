import { useId, useState } from 'react'
import type { PlacedPage } from '../../schemas/page-tree'
import type { Move } from '../sortable/outline'
import { nearestAllowed } from '../sortable/steps'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { SelectField } from '../ui/fields'
import { Form } from '../ui/form'
import { type Pages, refuseMove, refuseParent } from './rules'

interface Props {
  page: PlacedPage
  /** Orphans included. */
  pages: Pages
  onMove: (move: Move) => void
  onClose: () => void
}

/** Chooses a parent from all that could take the page, however far away. */
export function MoveDialog({ page, pages, onMove, onClose }: Props) {
  const formId = useId()
  const [chosen, setChosen] = useState(page.fault === null ? (page.parent ?? '') : '')
  const parents = pages.nodes
    .filter(({ id, fault }) => fault === null && refuseParent(pages, page, id) === undefined)
    .map(({ id }) => ({
      value: id,
      label: pages
        .chainTo(id)
        .map(({ title }) => title)
        .join(' › '),
    }))
    .sort((a, b) => a.label.localeCompare(b.label))

  function submit(): void {
    const move = { id: page.id, parent: chosen || null, before: null }
    onClose()
    if (move.parent === page.parent && page.fault === null) return
    onMove(nearestAllowed(pages, move, (each) => refuseMove(pages, each)))
  }

  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button kind="primary" type="submit" form={formId}>
        Move
      </Button>
    </>
  )
  return (
    <Dialog title={`Move “${page.title}”`} size="small" onClose={onClose} footer={footer}>
      <Form id={formId} onSubmit={submit}>
        <SelectField
          label="Parent"
          hint="The pages below it go along. Links to a live page’s old address keep working."
          choices={[{ value: '', label: 'None: the top level' }, ...parents]}
          value={chosen}
          onChange={setChosen}
          autoFocus
        />
      </Form>
    </Dialog>
  )
}
