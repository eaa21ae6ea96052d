import './screen.css'
import { Trash2, X } from 'lucide-react'
import { useEffect, useRef, useState } from 'react'
import type { MediaFile } from '../../schemas/media'
import { Button, IconButton } from '../ui/button'
import { Page } from '../ui/page'
import { toast } from '../ui/toast'
import { useUrlState } from '../ui/url-state'
import { useDeleting } from './deleting'
import { FileDialog } from './details'
import { DropAnywhere } from './drop'
import { typeOfName } from './files'
import { Library, SORTS, useFiles, type View } from './library'
import { createUploadQueue } from './upload-queue'
import { UploadButton, UploadPanel } from './uploads'

/** It outlives the screen, so that uploads go on while you are elsewhere in the admin. */
const queue = createUploadQueue({
  onFailed() {
    if (location.pathname.endsWith('/media')) return
    toast('An upload failed. The Media screen says why.', { isError: true })
  },
})

export default function MediaScreen() {
  const { view, changeView, openId, open, close } = useAddress()
  const listed = useFiles(view).data?.data ?? []
  const [selected, setSelected] = useState<MediaFile[]>([])
  const deleting = useDeleting((gone) => {
    const ids = gone.map(({ id }) => id)
    setSelected((files) => files.filter(({ id }) => !ids.includes(id)))
    if (ids.includes(openId)) close()
  })

  function show(changes: Partial<View>): void {
    // A selection may span pages, but should not be deleted from a list that does not have it.
    if ('type' in changes || 'search' in changes) setSelected([])
    changeView(changes)
  }

  function upload(files: File[]): void {
    queue.add(files)
    // Go to where they will show.
    const types = files.map(({ name }) => typeOfName(name))
    const type = types.includes(view.type) ? view.type : types[0]
    if (type && !openId) show({ type, search: '', sort: '' })
  }

  return (
    <Page title="Media" actions={<UploadButton kind="primary" onFiles={upload} />}>
      <Library view={view} onView={show} selected={selected} onSelect={setSelected} onOpen={open} />
      {selected.length > 0 && (
        <div className="media-selection" role="group" aria-label="Selected files">
          <p role="status">{selected.length.toLocaleString('en')} selected</p>
          <Button icon={Trash2} isBusy={deleting.isBusy} onClick={() => deleting.start(selected)}>
            Delete
          </Button>
          <IconButton label="Clear the selection" icon={X} onClick={() => setSelected([])} />
        </div>
      )}
      <UploadPanel queue={queue} isFloating />
      {openId && (
        <FileDialog
          id={openId}
          listed={listed}
          onOpen={open}
          onDelete={(file) => deleting.start([file])}
          isDeleting={deleting.isBusy}
          onClose={close}
        />
      )}
      {deleting.warning}
      <DropAnywhere label="Drop to upload" onFiles={upload} />
    </Page>
  )
}

function useAddress() {
  const { get, page, change } = useUrlState()
  const view: View = {
    type: get('type') === 'document' ? 'document' : 'image',
    search: get('search'),
    sort: SORTS.find(({ value }) => value === get('sort'))?.value ?? '',
    page,
  }
  const openId = get('file')
  // An open file is a step in the history, so that Back closes it, as on a phone it should.
  const isOwnStep = useRef(false)
  useEffect(() => {
    if (!openId) isOwnStep.current = false
  }, [openId])

  function open({ id }: MediaFile): void {
    if (!openId && !isOwnStep.current) {
      history.pushState(null, '', location.href)
      isOwnStep.current = true
    }
    change({ file: id, page })
  }

  function close(): void {
    if (isOwnStep.current) history.back()
    else change({ file: '', page })
    isOwnStep.current = false
  }

  function changeView({ type, ...changes }: Partial<View>): void {
    change({ ...changes, ...(type && { type: type === 'image' ? '' : type }) })
  }
  return { view, changeView, openId, open, close }
}
