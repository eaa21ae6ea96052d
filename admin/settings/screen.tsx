import { Page } from '../ui/page'

export default function Screen() {
  return <Page title="settings">To be built</Page>
}
