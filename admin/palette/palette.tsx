import { Dialog } from '../ui/dialog'

export default function CommandPalette({ onClose }: { onClose: () => void }) {
  return (
    <Dialog title="Go to" onClose={onClose}>
      To be built
    </Dialog>
  )
}
