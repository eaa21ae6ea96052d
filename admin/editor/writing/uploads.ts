import { StateEffect, StateField } from '@codemirror/state'
import { Decoration, EditorView, WidgetType } from '@codemirror/view'
import { pastedFiles } from '../../media/dropped-files'
import { markdownFor, uploadFile } from '../../media/files'
import { describeError } from '../../ui/form'
import { toast } from '../../ui/toast'
import { gapsAround } from './formatting'

/** Stands where a file will be. It is no part of the text, so no save or undo can catch it. */
class Upload extends WidgetType {
  readonly stopper = new AbortController()
  readonly progress = document.createElement('progress')

  constructor(readonly file: File) {
    super()
  }

  override toDOM(): HTMLElement {
    const [chip, cancel] = [document.createElement('span'), document.createElement('button')]
    chip.className = 'writing-upload'
    this.progress.ariaLabel = `Uploading ${this.file.name}`
    Object.assign(cancel, { type: 'button', textContent: 'Cancel' })
    cancel.onclick = () => this.stopper.abort()
    chip.append(this.progress, this.file.name, cancel)
    return chip
  }
}

interface Place {
  upload: Upload
  at: number
}

const begin = StateEffect.define<Place>()
const end = StateEffect.define<Upload>()

const places = StateField.define<Place[]>({
  create: () => [],
  update(before, { changes, effects }) {
    const ended = effects.flatMap((effect) => (effect.is(end) ? effect.value : []))
    // Text typed at the place goes after it, but a file that came earlier stays in front.
    const side = ended.length > 0 ? 1 : -1
    return [
      ...before.map(({ upload, at }) => ({ upload, at: changes.mapPos(at, side) })),
      ...effects.flatMap((effect) => (effect.is(begin) ? effect.value : [])),
    ].filter(({ upload }) => !ended.includes(upload))
  },
  provide: (field) =>
    EditorView.decorations.from(field, (all) => {
      const marks = all.map(({ upload, at }) =>
        Decoration.widget({ widget: upload, side: -1 }).range(at),
      )
      return Decoration.set(marks, true)
    }),
})

export const isUploading = (view: EditorView): boolean => view.state.field(places).length > 0

/** Uploads the files in turn, and puts each where `at` has moved to by then. */
export async function uploadInto(view: EditorView, files: File[], at: number): Promise<void> {
  const uploads = files.map((file) => new Upload(file))
  view.dispatch({ effects: uploads.map((upload) => begin.of({ upload, at })) })
  for (const upload of uploads) {
    const { file, progress, stopper } = upload
    const onProgress = (fraction: number) => (progress.value = fraction)
    try {
      stopper.signal.throwIfAborted()
      const uploaded = await uploadFile(file, { onProgress, signal: stopper.signal })
      if (view.dom.isConnected) place(view, upload, markdownFor(uploaded))
      else toast(`${file.name} is in the media library, but came too late for the text.`)
    } catch (error) {
      view.dispatch({ effects: end.of(upload) })
      const message = `${file.name} was not uploaded. ${describeError(error)}`
      if (!stopper.signal.aborted) toast(message, { isError: true })
    }
  }
}

function place(view: EditorView, upload: Upload, markdown: string): void {
  const { state } = view
  const from = state.field(places).find((each) => each.upload === upload)?.at ?? state.doc.length
  const [before, after] = gapsAround(state, from, from)
  const changes = state.changes({ from, insert: before + markdown + after })
  view.dispatch({ changes, selection: state.selection.map(changes, 1), effects: end.of(upload) })
}

export const uploading = [
  places,
  EditorView.domEventHandlers({
    paste(event, view) {
      const files = pastedFiles(event)
      if (files.length === 0) return false
      void uploadInto(view, files, view.state.selection.main.to)
      return true
    },
    drop({ dataTransfer, clientX: x, clientY: y }, view) {
      const files = Array.from(dataTransfer?.files ?? [])
      if (files.length === 0) return false
      // After the paragraph, which a file would otherwise split.
      void uploadInto(view, files, view.state.doc.lineAt(view.posAtCoords({ x, y }, false)).to)
      view.focus()
      return true
    },
  }),
]
