import { Page } from '../ui/page'

export default function Screen() {
  return <Page title="account">To be built</Page>
}
