import { Page } from '../ui/page'

export default function Screen() {
  return <Page title="dashboard">To be built</Page>
}
