import { Page } from '../ui/page'

export default function Screen() {
  return <Page title="tree">To be built</Page>
}
