import { Page } from '../ui/page'

export default function Screen() {
  return <Page title="themes">To be built</Page>
}
