import { Page } from '../ui/page'

export default function Screen() {
  return <Page title="audit">To be built</Page>
}
