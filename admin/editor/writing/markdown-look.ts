import { HighlightStyle, syntaxHighlighting, syntaxTree } from '@codemirror/language'
import type { Range } from '@codemirror/state'
import {
  Decoration,
  type DecorationSet,
  EditorView,
  ViewPlugin,
  type ViewUpdate,
  WidgetType,
} from '@codemirror/view'
import { tags } from '@lezer/highlight'
import { mediaUrl, typeOfName } from '../../media/files'

const PICTURE_WIDTH = 960

const highlighting = HighlightStyle.define([
  { tag: tags.strong, class: 'writing-strong' },
  { tag: tags.emphasis, class: 'writing-emphasis' },
  { tag: tags.strikethrough, class: 'writing-struck' },
  { tag: tags.link, class: 'writing-link' },
  { tag: tags.url, class: 'writing-url' },
  { tag: tags.monospace, class: 'writing-code' },
  { tag: [tags.processingInstruction, tags.contentSeparator], class: 'writing-mark' },
  { tag: [tags.labelName, tags.comment, tags.escape], class: 'writing-mark' },
])

const lineOf = (name: string, isProse = true) =>
  Decoration.line({ class: name, attributes: isProse ? {} : { spellcheck: 'false' } })

const LINES: Partial<Record<string, Decoration>> = {
  ...Object.fromEntries(
    [1, 2, 3, 4, 5, 6].flatMap((level) => {
      const line = lineOf(`writing-heading writing-heading-${level}`)
      return [`ATXHeading${level}`, `SetextHeading${level}`].map((name) => [name, line] as const)
    }),
  ),
  Blockquote: lineOf('writing-quote'),
  FencedCode: lineOf('writing-block', false),
  CodeBlock: lineOf('writing-block', false),
  HTMLBlock: lineOf('writing-block', false),
  Table: lineOf('writing-block'),
  HorizontalRule: lineOf('writing-rule'),
}
const LIST_LINE = lineOf('writing-item')
const OWN_DIRECTION = Decoration.line({ attributes: { dir: 'auto' } })
const NOT_PROSE = Decoration.mark({ attributes: { spellcheck: 'false' } })

class Picture extends WidgetType {
  constructor(readonly source: string) {
    super()
  }

  override eq({ source }: Picture): boolean {
    return source === this.source
  }

  override toDOM(view: EditorView): HTMLElement {
    const image = Object.assign(new Image(), { src: this.source, alt: '', draggable: false })
    image.className = 'writing-picture'
    image.onload = () => view.requestMeasure()
    image.onerror = () => (image.hidden = true)
    return image
  }

  override ignoreEvent(): boolean {
    return false
  }
}

/** Only uploads are shown: the admin loads nothing from elsewhere. */
function pictureOf(written: string): Picture | undefined {
  const url = written.replace(/^<|>$/g, '')
  const isUpload = url.includes('/content/uploads/') && typeOfName(url.split(/[?#]/)[0] ?? '')
  const source = isUpload === 'image' && mediaUrl(url, PICTURE_WIDTH)
  return source ? new Picture(source) : undefined
}

function decorate({ state, viewport }: EditorView): DecorationSet {
  const found: Range<Decoration>[] = []
  const { head } = state.selection.main
  const markLines = (look: Decoration, from: number, to: number) => {
    for (let at = Math.max(from, viewport.from); at <= Math.min(to, viewport.to);) {
      const line = state.doc.lineAt(at)
      found.push(look.range(line.from))
      at = line.to + 1
    }
  }
  markLines(OWN_DIRECTION, viewport.from, viewport.to)
  syntaxTree(state).iterate({
    ...viewport,
    enter({ name, from, to, node }) {
      const look = LINES[name]
      if (look) markLines(look, from, to)
      if (name === 'ListMark') found.push(LIST_LINE.range(state.doc.lineAt(from).from))
      if (name === 'URL' || name === 'InlineCode') found.push(NOT_PROSE.range(from, to))

      // An address that is being typed would ask for a missing file at each key.
      const isSettled =
        name === 'URL' && node.parent?.name === 'Image' && (head <= from || head > to)
      const widget = isSettled && pictureOf(state.sliceDoc(from, to))
      if (widget) found.push(Decoration.widget({ widget, side: 1 }).range(state.doc.lineAt(to).to))
    },
  })
  return Decoration.set(found, true)
}

const blocks = ViewPlugin.define(
  (view) => ({
    decorations: decorate(view),
    update(update: ViewUpdate) {
      const isReparsed = syntaxTree(update.startState) !== syntaxTree(update.state)
      if (isReparsed || update.docChanged || update.viewportChanged || update.selectionSet) {
        this.decorations = decorate(update.view)
      }
    },
  }),
  { decorations: ({ decorations }) => decorations },
)

/** Markdown that looks like what it means, with its marks still there. The looks are in text.css. */
export const markdownLook = [
  syntaxHighlighting(highlighting),
  blocks,
  EditorView.lineWrapping,
  EditorView.perLineTextDirection.of(true),
]
