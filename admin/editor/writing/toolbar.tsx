import type { EditorView } from '@codemirror/view'
import { ImagePlus, Paperclip } from 'lucide-react'
import { Fragment, lazy, memo, Suspense, useEffect, useState } from 'react'
import { Toolbar } from 'react-aria-components'
import type { MediaFile, MediaType } from '../../../schemas/media'
import { markdownFor } from '../../media/files'
import { IconButton } from '../../ui/button'
import { Menu } from '../../ui/menu'
import { addBlock } from './formatting'
import { keysOf, MORE_TOOLS, type Tool, TOOL_GROUPS } from './tools'

const loadPicker = async () => ({ default: (await import('../../media/picker')).MediaPicker })
const MediaPicker = lazy(loadPicker)

interface Props {
  label: string
  view: EditorView
  /** The names of the syntax nodes at the cursor, with spaces between them. */
  formats: string
}

/** A menu or a dialog hands the focus back to its button a frame after it closes. */
const focusAfterOverlay = (view: EditorView) =>
  requestAnimationFrame(() =>
    requestAnimationFrame(() => requestAnimationFrame(() => view.focus())),
  )

export const FormattingToolbar = memo(function FormattingToolbar({ label, view, formats }: Props) {
  const [picking, setPicking] = useState<MediaType>()
  // Fetched ahead, since the connection may be down when it is wanted.
  useEffect(() => void loadPicker().catch(() => undefined), [])

  function insert(files: MediaFile[]): void {
    addBlock(view, files.map(markdownFor).join('\n\n'))
    focusAfterOverlay(view)
  }

  const button = ({ label, icon, run, key, node }: Tool) => (
    <IconButton
      key={label}
      label={label}
      title={key ? `${label} (${keysOf(key).join('+')})` : label}
      icon={icon}
      aria-pressed={node ? formats.split(' ').includes(node) : undefined}
      // The selection stays in sight, and a phone's keyboard open.
      onMouseDown={(event) => event.preventDefault()}
      onClick={() => {
        run(view)
        view.focus()
      }}
    />
  )
  const more = MORE_TOOLS.map(({ label, icon, run }) => ({
    ...{ label, icon },
    run() {
      run(view)
      focusAfterOverlay(view)
    },
  }))

  return (
    <>
      <Toolbar className="writing-tools" aria-label={label}>
        {TOOL_GROUPS.map((tools, at) => (
          <Fragment key={at}>
            {tools.map(button)}
            <i />
          </Fragment>
        ))}
        <IconButton label="Insert an image" icon={ImagePlus} onClick={() => setPicking('image')} />
        <Menu
          label="More formatting"
          commands={[
            ...more,
            { label: 'Link to a file', icon: Paperclip, run: () => setPicking('document') },
          ]}
        />
      </Toolbar>
      {picking && (
        <Suspense>
          <MediaPicker
            type={picking}
            isMultiple
            onPick={insert}
            onClose={() => setPicking(undefined)}
          />
        </Suspense>
      )}
    </>
  )
})
