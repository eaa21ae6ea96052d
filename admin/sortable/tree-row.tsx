import { Ban, ChevronRight, GripVertical } from 'lucide-react'
import { type KeyboardEvent, memo, type ReactNode, type RefObject } from 'react'
import { IconButton } from '../ui/button'
import { type Command, Menu } from '../ui/menu'
import { useLatest } from '../ui/use-latest'
import { cssNumbers } from './drag-surface'
import type { Row, TreeNode } from './outline'

interface Look extends Row<TreeNode> {
  /** Absent for a row with nothing below it. */
  isOpen?: boolean
  refusal?: string
  helpId: string
  commands: Command[]
}

interface Props extends Look {
  onToggle: () => void
  onHandleKey: (event: KeyboardEvent<HTMLElement>) => void
  /** May depend on nothing but the node and its depth. */
  children: ReactNode
}

/** A row is drawn again only if it would look different, so a move in a long tree stays quick. */
export function TreeRow(props: Props) {
  const latest = useLatest(props)
  const { node, depth, isOpen, refusal, commands } = props
  const offered = commands.map(({ label, isDisabled }) => [label, isDisabled])
  return (
    <DrawnRow
      {...props}
      latest={latest}
      look={JSON.stringify([node, depth, isOpen, refusal, offered])}
    />
  )
}

const DrawnRow = memo(Drawing, (before, after) => before.look === after.look)

function Drawing(props: Props & { look: string; latest: RefObject<Props> }) {
  const { node, depth, isOpen, refusal, helpId, latest, children } = props
  const commands = props.commands.map((command, place) => {
    return { ...command, run: () => latest.current?.commands[place]?.run() }
  })
  return (
    <li
      className="sortable-row"
      data-id={node.id}
      aria-level={depth + 1}
      style={cssNumbers({ '--depth': depth })}
    >
      <IconButton
        className="sortable-handle"
        label={`Move ${node.title}`}
        icon={GripVertical}
        aria-describedby={helpId}
        onKeyDown={(event) => latest.current?.onHandleKey(event)}
      />
      <span className="sortable-toggle">
        {isOpen !== undefined && (
          <IconButton
            label={`${isOpen ? 'Collapse' : 'Expand'} ${node.title}`}
            icon={ChevronRight}
            aria-expanded={isOpen}
            onClick={() => latest.current?.onToggle()}
          />
        )}
      </span>
      <div className="sortable-body">{children}</div>
      <Menu label={`Actions for ${node.title}`} commands={commands} />
      {refusal !== undefined && (
        <p className="sortable-refusal" role="alert">
          <Ban />
          {refusal}
        </p>
      )}
    </li>
  )
}
