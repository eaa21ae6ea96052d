import { Page } from '../ui/page'

export default function Screen() {
  return <Page title="tokens">To be built</Page>
}
