import { RotateCw, TriangleAlert } from 'lucide-react'
import { Component, type ReactNode } from 'react'
import { Button } from '../ui/button'
import { Page } from '../ui/page'
import { Empty } from '../ui/states'

interface Props {
  /** A screen that has failed is tried again when this changes. */
  place: string
  children: ReactNode
}

/** Keeps the navigation alive when a screen fails, as it does when its code cannot be fetched. */
export class FaultBarrier extends Component<Props, { hasFailed: boolean }> {
  override state = { hasFailed: false }

  static getDerivedStateFromError() {
    return { hasFailed: true }
  }

  override componentDidUpdate({ place }: Props): void {
    if (this.state.hasFailed && place !== this.props.place) this.setState({ hasFailed: false })
  }

  override render() {
    if (!this.state.hasFailed) return this.props.children
    const reload = (
      <Button icon={RotateCw} onClick={() => location.reload()}>
        Reload
      </Button>
    )
    return (
      <Page title="Something went wrong">
        <Empty icon={TriangleAlert} title="This screen could not be shown" actions={reload}>
          The connection may be down, or Aerie was updated since you opened it.
        </Empty>
      </Page>
    )
  }
}
