import { Dialog } from '../ui/dialog'
import { ALL_TOOLS, keysOf } from './writing/tools'

const SHORTCUTS = [
  { label: 'Save now', key: 'Mod-s' },
  ...ALL_TOOLS,
  { label: 'Indent a list item', key: 'Mod-]' },
  { label: 'Outdent a list item', key: 'Mod-[' },
  { label: 'Find and replace', key: 'Mod-f' },
]

export function ShortcutsDialog({ onClose }: { onClose: () => void }) {
  return (
    <Dialog title="Keyboard shortcuts" size="small" onClose={onClose}>
      <dl className="editor-shortcuts" tabIndex={0}>
        {SHORTCUTS.map(
          ({ label, key }) =>
            key && (
              <div key={label}>
                <dt>{label}</dt>
                <dd>
                  {keysOf(key).map((name) => (
                    <kbd key={name}>{name}</kbd>
                  ))}
                </dd>
              </div>
            ),
        )}
      </dl>
      <p className="muted small">
        Paste or drop a file to upload it. Paste an address over selected text to make a link.
      </p>
    </Dialog>
  )
}
