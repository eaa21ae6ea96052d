import type { CollectionSummary } from '../../schemas/collection'
import { Page } from '../ui/page'

export default function EditorScreen(props: { collection: CollectionSummary; id?: string }) {
  return <Page title={props.collection.singular}>To be built</Page>
}
