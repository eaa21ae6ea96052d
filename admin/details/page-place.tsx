import { FileCode } from 'lucide-react'
import type { Parent, Placement } from '../../schemas/form-help'
import { api, type Listed } from '../api'
import { ClearButton } from '../fields/document-picker'
import { useLinkedDocuments } from '../fields/linked-documents'
import { Picker } from '../fields/picker'
import { type Source, SUGGESTIONS } from '../fields/suggestions'
import { isAbsent, textOf } from '../fields/values'
import { SelectField } from '../ui/fields'
import { Notice } from '../ui/notice'
import { plural, readable } from '../ui/words'
import { type DetailsProps, pageTypeOf } from './placement'

const TYPES = [
  { value: 'normal', label: 'Normal page' },
  { value: 'custom', label: 'Custom page' },
]

const TYPE_HINTS = {
  normal: 'Lives below /page, outside the page tree.',
  custom: 'Has an address of its own, and can be nested.',
}

const BORROWERS = { home: 'the home page', category: 'category pages', tag: 'tag pages' }

interface Props extends DetailsProps {
  placement?: Placement
  typeError?: string
  parentError?: string
}

/** A page's type and parent. */
export function PagePlace(props: Props) {
  const { fields, onChange, placement, typeError, parentError } = props
  const type = pageTypeOf(props)
  const followers = placement?.followers ?? 0
  function changeType(pageType: string): void {
    const losesParent = pageType === 'normal' && !isAbsent(fields.parentPage)
    onChange({ pageType, ...(losesParent && { parentPage: null }) })
  }
  return (
    <>
      <SelectField
        label="Page type"
        hint={TYPE_HINTS[type]}
        error={typeError}
        choices={TYPES}
        value={type}
        onChange={changeType}
      />
      {(type === 'custom' || parentError) && <ParentPicker {...props} />}
      {followers > 0 && (
        <Notice tone={type === 'custom' ? 'info' : 'warning'}>
          {plural(followers, 'page')} below this one will{' '}
          {type === 'custom'
            ? 'move with it'
            : 'have no address, since only custom pages can be parents'}
          .
        </Notice>
      )}
    </>
  )
}

function ParentPicker({ document, fields, onChange, parentError }: Props) {
  const parent = textOf(fields.parentPage)
  const { describe } = useLinkedDocuments('pages', [parent], ['slug'])
  const chosen = parent === '' ? undefined : describe(parent)
  const page = { id: document?.id, slug: textOf(fields.slug) }
  const source: Source = {
    key: ['parents', page],
    async find(search, signal) {
      const options = { query: { ...page, search, limit: SUGGESTIONS }, signal }
      const { data, meta } = await api.get<Listed<Parent>>('/placement/pages/parents', options)
      const suggestions = data.map(({ slug, title, url }) => {
        return { value: slug, label: title, note: readable(url) }
      })
      return { suggestions, hasMore: meta.total > data.length }
    },
  }
  const clear = () => chosen && onChange({ parentPage: null })
  return (
    <Picker
      label="Parent"
      hint={chosen?.note && `${chosen.note}.`}
      error={parentError}
      source={source}
      placeholder="None: at the top level"
      whenEmpty="No page can be its parent. A parent is another custom page, and the tree has three levels."
      chosenLabel={chosen?.title}
      after={chosen && <ClearButton label="Parent" onClear={clear} />}
      onPick={({ value }) => value !== parent && onChange({ parentPage: value })}
      onErase={clear}
    />
  )
}

/** Which of the theme's files will show the page, and which one would give it a look of its own. */
export function Template({ placement, error }: { placement?: Placement; error: Error | null }) {
  const { template, candidates = [], lendsTo } = placement ?? {}
  const own = candidates[0]
  function explain() {
    if (!placement) return error ? 'It could not be looked up.' : 'Known once the page has a slug.'
    if (!template) return 'None, because this page has no address.'
    if (lendsTo) {
      const condition = own === template ? '' : `, once the theme has ${own ?? ''}`
      return `This page only lends its text to ${BORROWERS[lendsTo]}${condition}.`
    }
    if (own === template || !own?.startsWith('custom/')) return undefined
    return (
      <>
        For a look of its own, add <code>{own}</code> to the theme.
      </>
    )
  }
  const note = explain()
  return (
    <div className="field" role="group" aria-label="Template">
      <span className="field-label">Template</span>
      {template && (
        <p className="details-template">
          <FileCode />
          <code>{template}</code>
        </p>
      )}
      {note && <p className="field-hint">{note}</p>}
    </div>
  )
}
