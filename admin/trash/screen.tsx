import { Page } from '../ui/page'

export default function Screen() {
  return <Page title="trash">To be built</Page>
}
