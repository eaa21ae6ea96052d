import './details.css'
import { memo, useState } from 'react'
import type { Json } from '../../schemas/json'
import { DateTimeField } from '../fields/date-time-field'
import { DocumentListPicker } from '../fields/document-picker'
import { MediaValue } from '../fields/media-value'
import { TextValue } from '../fields/plain-fields'
import { isSameForm } from '../fields/same-form'
import { TermPicker } from '../fields/term-picker'
import { isAbsent, textOf } from '../fields/values'
import { errorAt, isAtOrBelow } from '../fields/wording'
import { Time } from '../ui/time'
import { PagePlace, Template } from './page-place'
import { type DetailsProps, usePlacement } from './placement'
import { SearchPreview, SHOWN_CHARACTERS } from './search-preview'
import { Section } from './section'
import { SlugField } from './slug-field'
import { Whereabouts } from './whereabouts'

/** The keys that the declared form edits under another name, which the file uses for them. */
function standInsOf({ collection, fields }: DetailsProps): string[] {
  const { seoDescription, description, publishDate, date } = fields
  const declared = Object.keys(collection.fields)
  const readsDescription = isAbsent(seoDescription) || seoDescription === description
  const readsDate = isAbsent(publishDate) || !isAbsent(date)
  return [
    ...(declared.includes('description') && readsDescription ? ['seoDescription'] : []),
    ...(declared.includes('date') && readsDate ? ['publishDate'] : []),
  ]
}

/** All about a document but its title, its body and its declared fields. */
export const DetailsPanel = memo(function DetailsPanel(props: DetailsProps) {
  const { collection, document, fields, onChange } = props
  const { placement, error: placementError, isCurrent } = usePlacement(props)
  const [standIns] = useState(() => standInsOf(props))
  const shows = (name: string) =>
    !Object.hasOwn(collection.fields, name) && !standIns.includes(name)

  // What a save would be refused for shows before it is tried.
  // A slug that follows the title is left to the editor, which finds a free one.
  const [isSlugTyped, setSlugTyped] = useState(false)
  const refusal = isCurrent ? placement?.problem : undefined
  const foreseen = refusal?.field !== 'slug' || isSlugTyped ? refusal : undefined
  const isNews = foreseen && !props.problems.some(({ field }) => field === foreseen.field)
  const problems = isNews ? [...props.problems, foreseen] : props.problems
  const troubleIn = (...names: string[]) =>
    problems
      .filter((problem) => names.some((name) => shows(name) && isAtOrBelow(problem, name)))
      .map(({ field, message }) => `${field} ${message}`)
      .join()
  const bind = (name: string, label: string) => ({
    label,
    value: fields[name],
    error: errorAt(problems, name, label),
    onChange: (value: Json) => onChange({ [name]: value }),
  })

  const length = Array.from(textOf(fields.seoDescription)).length
  const hasPages = collection.url !== null
  return (
    <div className="details">
      <Section
        title="General"
        startsOpen
        trouble={troubleIn('slug', 'publishDate', 'author', 'featuredImage')}
      >
        <SlugField
          {...props}
          onChange={(changes) => {
            setSlugTyped(true)
            onChange(changes)
          }}
          placement={placement}
          error={errorAt(problems, 'slug', 'Slug')}
        />
        {shows('publishDate') && (
          <DateTimeField
            {...bind('publishDate', 'Publish date')}
            value={textOf(fields.publishDate)}
            hint={
              isAbsent(fields.publishDate) &&
              document?.createdAt &&
              document.state !== 'draft' && (
                <>
                  Without one, the site shows <Time value={document.createdAt} isExact />.
                </>
              )
            }
          />
        )}
        {shows('author') && <TextValue {...bind('author', 'Author')} />}
        {shows('featuredImage') && (
          <MediaValue {...bind('featuredImage', 'Featured image')} type="image" />
        )}
      </Section>

      {collection.name === 'posts' && ['category', 'tags', 'relatedPosts'].some(shows) && (
        <Section
          title="Organise"
          startsOpen
          trouble={troubleIn('category', 'tags', 'relatedPosts')}
        >
          {shows('category') && (
            <TermPicker {...bind('category', 'Category')} collection="posts" kind="categories" />
          )}
          {shows('tags') && <TermPicker {...bind('tags', 'Tags')} collection="posts" kind="tags" />}
          {shows('relatedPosts') && (
            <DocumentListPicker
              {...bind('relatedPosts', 'Related posts')}
              collection="posts"
              ownId={document?.id}
              keys={['id']}
            />
          )}
        </Section>
      )}

      {collection.name === 'pages' && (
        <Section title="Place" startsOpen trouble={troubleIn('pageType', 'parentPage')}>
          <PagePlace
            {...props}
            placement={placement}
            typeError={errorAt(problems, 'pageType', 'Page type')}
            parentError={errorAt(problems, 'parentPage', 'Parent')}
          />
          <Template placement={placement} error={placementError} />
        </Section>
      )}

      {['subtitle', 'excerpt'].some(shows) && (
        <Section title="Summary" trouble={troubleIn('subtitle', 'excerpt')}>
          {shows('subtitle') && <TextValue {...bind('subtitle', 'Subtitle')} />}
          {shows('excerpt') && (
            <TextValue
              {...bind('excerpt', 'Excerpt')}
              isLong
              hint="Stands for the text in lists and feeds."
            />
          )}
        </Section>
      )}

      {(hasPages || shows('seoDescription')) && (
        <Section title="Search engines" trouble={troubleIn('seoDescription')}>
          {shows('seoDescription') && (
            <TextValue
              {...bind('seoDescription', 'SEO description')}
              isLong
              hint={
                length === 0
                  ? 'Without one, the excerpt is used.'
                  : `${length} of about ${SHOWN_CHARACTERS} characters that are shown.`
              }
            />
          )}
          {hasPages && (
            <SearchPreview fields={fields} url={placement?.url ?? document?.url ?? ''} />
          )}
        </Section>
      )}

      <Section title="File and API">
        <Whereabouts document={document} />
      </Section>
    </div>
  )
}, isSameForm)
