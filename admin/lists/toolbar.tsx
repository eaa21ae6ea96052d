import './toolbar.css'
import type { CollectionSummary } from '../../schemas/collection'
import { inSentence } from '../documents/nouns'
import { Button } from '../ui/button'
import { SelectField } from '../ui/fields'
import { SearchField } from '../ui/search-field'
import { FacetPicker } from './facet-picker'
import { facetsOf, sortsOf, statesOf } from './facets'
import type { View } from './view'

const STATE_LABELS = {
  draft: 'Drafts',
  scheduled: 'Scheduled',
  published: 'Published',
  hidden: 'Hidden',
}

export function Toolbar({ collection, view }: { collection: CollectionSummary; view: View }) {
  const best = view.search === '' ? [] : [{ value: '', label: 'Best match' }]
  return (
    <div className="list-toolbar">
      <div className="list-states" role="group" aria-label="State">
        {[undefined, ...statesOf(collection)].map((state) => (
          <button
            key={state ?? ''}
            type="button"
            aria-pressed={state === view.state}
            onClick={() => view.change({ state: state ?? '' })}
          >
            {state ? STATE_LABELS[state] : 'All'}
          </button>
        ))}
      </div>
      <div className="row">
        <SearchField
          label={`Search ${inSentence(collection.label)}`}
          value={view.get('search')}
          onChange={(search) => view.change({ search })}
        />
        {facetsOf(collection).map((facet) => (
          <FacetPicker
            key={facet.key}
            collection={collection.name}
            facet={facet}
            value={view.get(facet.key)}
            onChange={(value) => view.change({ [facet.key]: value })}
          />
        ))}
        {view.hasFilters && (
          <Button kind="quiet" onClick={view.clear}>
            Clear
          </Button>
        )}
        <div className="list-sort">
          <SelectField
            label="Sort"
            isLabelHidden
            choices={[...best, ...sortsOf(collection)]}
            value={view.isRanked ? '' : view.sort}
            onChange={(sort) => view.change({ sort })}
          />
        </div>
      </div>
    </div>
  )
}
