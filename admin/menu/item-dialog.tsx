import { useId, useRef, useState } from 'react'
import type { MenuItem } from '../../schemas/menu'
import { plainTextOf } from '../fields/values'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { Checkbox, TextField } from '../ui/fields'
import { Form } from '../ui/form'
import { toLinkAddress } from './link-address'
import { LinkField } from './link-field'
import type { Suggestion } from './use-suggestions'

interface Props {
  heading: string
  /** Absent for a new item. */
  item?: MenuItem
  /** Gets only the keys whose values change. */
  onDone: (changes: MenuItem) => void
  onClose: () => void
}

const NO_LINK =
  'Choose something on this site, or type an address such as /about or https://example.com.'

export function ItemDialog({ heading, item, onDone, onClose }: Props) {
  const formId = useId()
  const before = {
    ...{ title: plainTextOf(item?.title), url: plainTextOf(item?.url) },
    ...{ target: item?.target === '_blank' ? '_blank' : '_self', class: plainTextOf(item?.class) },
  }
  const [values, setValues] = useState(before)
  const [wasSent, setSent] = useState(false)
  const suggestedTitle = useRef('')
  const change = (changes: Partial<typeof values>) => setValues({ ...values, ...changes })
  const focusField = (place: number) =>
    document.getElementById(formId)?.querySelectorAll('input')[place]?.focus()

  // A link that is already stored is never an error.
  const url = item && values.url === before.url ? before.url : toLinkAddress(values.url)
  const title = values.title.trim()

  function pick(suggestion: Suggestion): void {
    const isOwnTitle = title !== '' && values.title !== suggestedTitle.current
    suggestedTitle.current = suggestion.title
    change({ url: suggestion.url, title: isOwnTitle ? values.title : suggestion.title })
    focusField(1)
  }

  function submit(): void {
    setSent(true)
    if (url === undefined || title === '') return focusField(url === undefined ? 0 : 1)
    const after = { ...values, title, url, class: values.class.trim() }
    const isChanged = ([key, value]: [string, string]) =>
      value !== before[key as keyof typeof before]
    onDone(Object.fromEntries(Object.entries(after).filter(isChanged)))
  }

  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button kind="primary" type="submit" form={formId}>
        {item ? 'Done' : 'Add to the menu'}
      </Button>
    </>
  )
  return (
    <Dialog title={heading} onClose={onClose} footer={footer}>
      <Form id={formId} onSubmit={submit}>
        <LinkField
          value={values.url}
          error={wasSent && url === undefined ? NO_LINK : undefined}
          onChange={(url) => change({ url })}
          onPick={pick}
        />
        <TextField
          label="Label"
          value={values.title}
          error={wasSent && title === '' ? 'Give the words that visitors will see.' : undefined}
          onChange={(title) => change({ title })}
        />
        <Checkbox
          label="Open in a new tab"
          value={values.target === '_blank'}
          onChange={(isOn) => change({ target: isOn ? '_blank' : '_self' })}
        />
        <TextField
          label="CSS class"
          hint="Optional. For a theme that styles some items differently."
          autoCapitalize="none"
          spellCheck={false}
          value={values.class}
          onChange={(name) => change({ class: name })}
        />
      </Form>
    </Dialog>
  )
}
