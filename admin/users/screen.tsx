import { Page } from '../ui/page'

export default function Screen() {
  return <Page title="users">To be built</Page>
}
