import type { CollectionSummary } from '../../schemas/collection'
import { Page } from '../ui/page'

export default function ListScreen({ collection }: { collection: CollectionSummary }) {
  return <Page title={collection.label}>To be built</Page>
}
