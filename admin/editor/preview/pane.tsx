import './pane.css'
import { keepPreviousData, useQuery } from '@tanstack/react-query'
import { ExternalLink, Eye, Monitor, MoveHorizontal, Smartphone, Unlink } from 'lucide-react'
import { useState } from 'react'
import type { CollectionSummary } from '../../../schemas/collection'
import { nounOf } from '../../documents/nouns'
import { openTab } from '../../place'
import { IconButton } from '../../ui/button'
import { Empty, Loaded } from '../../ui/states'
import { type Remote, stampOf } from '../saving/remote'
import { Frames } from './frames'
import { makePreviewLink, reachable } from './link'

const WIDTHS = [
  { label: 'Fit the pane', icon: MoveHorizontal, width: undefined },
  { label: 'Phone width', icon: Smartphone, width: 390 },
  { label: 'Desktop width', icon: Monitor, width: 1280 },
]

/** The document in the site's theme, as it was last saved. */
export function PreviewPane({
  collection,
  remote,
}: {
  collection: CollectionSummary
  remote?: Remote
}) {
  const [chosen, setChosen] = useState<number>()
  const summary = remote?.summary
  const link = useQuery({
    queryKey: ['editor-preview', summary?.id, summary?.url],
    queryFn: () => makePreviewLink({ collection: collection.name, id: summary?.id ?? '' }),
    enabled: summary !== undefined,
    placeholderData: keepPreviousData,
    staleTime: Infinity,
    gcTime: 0,
    // A link expires, so an editor that stays open gets the next one in good time.
    refetchIntervalInBackground: true,
    refetchInterval: ({ state: { data, dataUpdatedAt } }) =>
      data
        ? Math.min(3_600_000, Math.max(30_000, (Date.parse(data.expiresAt) - dataUpdatedAt) / 2))
        : false,
  })

  return (
    <section className="preview" aria-label="Live preview">
      <div className="editor-pane-head">
        <h2>Preview</h2>
        <div className="preview-widths" role="group" aria-label="Width">
          {WIDTHS.map(({ label, icon, width }) => (
            <IconButton
              key={label}
              {...{ label, icon }}
              aria-pressed={chosen === width}
              onClick={() => setChosen(width)}
            />
          ))}
        </div>
        <IconButton
          label="Open the preview in a new tab"
          icon={ExternalLink}
          disabled={!link.data}
          onClick={() => link.data && openTab(link.data.url)}
        />
      </div>
      {remote ? (
        <Loaded query={link}>
          {({ siteUrl }) =>
            siteUrl ? (
              <Frames url={reachable(siteUrl)} stamp={stampOf(remote)} width={chosen} />
            ) : (
              <Empty icon={Unlink} title="This page has no address">
                Choose a parent that exists in its details.
              </Empty>
            )
          }
        </Loaded>
      ) : (
        <Empty icon={Eye} title="Nothing to preview yet">
          Once this {nounOf(collection)} has a title and is saved, you see it here in your theme.
        </Empty>
      )}
    </section>
  )
}
