import { FormattingToolbar } from '../editor/writing/toolbar'
import { useMarkdown } from '../editor/writing/use-markdown'
import { type ControlProps, Field } from '../ui/fields'
import type { ValueProps } from './plain-fields'
import { textOf } from './values'

type Props = ValueProps & { placeholder?: string }

/** The body's editor, in small. */
export function MarkdownValue(props: Props) {
  return <Field {...props}>{(control) => <MarkdownBox {...props} control={control} />}</Field>
}

function MarkdownBox(props: Props & { control: ControlProps }) {
  const { label, value, onChange, placeholder = '', control } = props
  const { parent, view, formats } = useMarkdown({
    text: textOf(value),
    onChange: (text) => onChange(text === '' ? null : text),
    placeholder,
    // A `<label>` names only the browser's own controls.
    attributes: { ...control, 'aria-label': label },
  })
  return (
    <div className="input value-markdown">
      {view && <FormattingToolbar label={`Formatting of ${label}`} {...{ view, formats }} />}
      <div ref={parent} className="writing-text" />
    </div>
  )
}
