import { Page } from '../ui/page'

export default function Screen() {
  return <Page title="export">To be built</Page>
}
