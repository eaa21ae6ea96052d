import { Page } from '../ui/page'

export default function Screen() {
  return <Page title="webhooks">To be built</Page>
}
