import { Page } from '../ui/page'

export default function Screen() {
  return <Page title="menu">To be built</Page>
}
