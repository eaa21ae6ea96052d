import type { DocumentSummary } from '../../schemas/document'
import { path } from '../api'
import { curlFor } from '../api/curl'
import { documentRoute } from '../documents/documents'
import { Copyable } from '../ui/copy'
import { FieldNote } from '../ui/fields'

/** Where a document is on disk, and the request that fetches it. */
export function Whereabouts({ document }: { document?: DocumentSummary }) {
  if (!document) return <FieldNote hint="Its file and its API request appear once it is saved." />
  const { collection, slug, file, state } = document
  const isPublic = state === 'published'
  const route = isPublic ? path`/content/${collection}/${slug}` : documentRoute(document)
  return (
    <>
      <div className="field">
        <span className="field-label">File</span>
        <Copyable name="the file’s path" text={file} />
      </div>
      <div className="field">
        <span className="field-label">API request</span>
        <Copyable name="the request" text={curlFor(route)} />
        {!isPublic && <FieldNote hint="The content API has it only once it is public." />}
      </div>
    </>
  )
}
