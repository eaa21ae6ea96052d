import type { Placement } from '../../schemas/form-help'
import { useDraft } from '../fields/draft'
import { textOf } from '../fields/values'
import { TextField } from '../ui/fields'
import { readable } from '../ui/words'
import type { DetailsProps } from './placement'

interface Props extends DetailsProps {
  placement?: Placement
  error?: string
}

/** What a slug cannot hold becomes a hyphen. Letters of any script stay as they were typed. */
function toSlug(typed: string): string {
  const words = typed
    .normalize('NFC')
    .replace(/['’]/g, '')
    .split(/[^\p{L}\p{M}\p{Nd}_.-]+/u)
  return words.filter(Boolean).join('-').replace(/^\.+/, '')
}

export function SlugField({ document, fields, onChange, placement, error }: Props) {
  const slug = textOf(fields.slug) || (document?.slug ?? '')
  const draft = useDraft<string>(slug)

  function change(typed: string): void {
    const keepsCapitals = /\p{Lu}/u.test(document?.slug ?? '')
    const next = toSlug(keepsCapitals ? typed : typed.toLowerCase()) || slug
    draft.keep(typed, next)
    if (next !== slug) onChange({ slug: next })
  }

  const url = placement ? placement.url : slug === document?.slug ? document.url : null
  const former = document?.state === 'published' && document.url !== url ? document.url : null
  const hint = url !== null && (
    <>
      <span className="details-address">{readable(url)}</span>
      {former !== null && `The old address, ${readable(former)}, will redirect here.`}
    </>
  )
  return (
    <TextField
      label="Slug"
      hint={hint || (slug === '' && 'Made from the title, unless you type one.')}
      error={error}
      value={draft.typed ?? slug}
      autoCapitalize="none"
      autoComplete="off"
      spellCheck={false}
      onChange={change}
      onBlur={draft.drop}
    />
  )
}
