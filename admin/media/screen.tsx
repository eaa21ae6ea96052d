import { Page } from '../ui/page'

export default function Screen() {
  return <Page title="media">To be built</Page>
}
