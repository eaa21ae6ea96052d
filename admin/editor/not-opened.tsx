import { useMutation } from '@tanstack/react-query'
import { ArrowLeft, FileQuestionMark } from 'lucide-react'
import { useLocation } from 'wouter'
import type { CollectionSummary } from '../../schemas/collection'
import type { Listed } from '../api'
import { useGet } from '../api/query-client'
import { editorScreen, listScreen } from '../documents/documents'
import { nounOf } from '../documents/nouns'
import { Button, LinkButton } from '../ui/button'
import { Notice } from '../ui/notice'
import { Page } from '../ui/page'
import { Empty, Failed } from '../ui/states'
import { Time } from '../ui/time'
import { toast, toastError } from '../ui/toast'
import { bringBack, saveAsDraft } from './saving/deeds'
import { type LocalCopies, type LocalCopy, removeCopy } from './saving/local-copies'
import { hasCode } from './saving/remote'

interface Props {
  collection: CollectionSummary
  id?: string
  error: unknown
  copies: LocalCopies
  onRetry: () => void
}

/** Why a document cannot be edited, and what can be done about it. */
export function NotOpened({ collection, id = '', error, copies, onRetry }: Props) {
  const [, navigate] = useLocation()
  const [noun, named] = [nounOf(collection), { collection: collection.name, id }]
  const gone = hasCode(error, 'AERIE_DOCUMENT_NOT_FOUND') ? error : undefined
  const unreadable = typeof gone?.body.message === 'string' ? gone.body.message : undefined
  const trash = useGet<Listed<unknown>>('/trash', { itemId: id }, { enabled: gone !== undefined })
  const isInTrash = (trash.data?.data.length ?? 0) > 0
  const copy = copies.list(id).find(({ reason }) => reason === 'unsaved')

  const restoring = useMutation({
    mutationFn: () => bringBack(named),
    onError: toastError,
    onSuccess(back) {
      if (back.note) toast(back.note)
      if (back.id === id) onRetry()
      else navigate(editorScreen({ ...named, id: back.id }), { replace: true })
    },
  })
  const rescuing = useMutation({
    mutationFn: ({ snapshot }: LocalCopy) => saveAsDraft(collection.name, snapshot),
    onError: toastError,
    onSuccess(draft, rescued) {
      removeCopy(rescued)
      navigate(editorScreen(draft), { replace: true })
    },
  })

  const back = (
    <LinkButton to={listScreen(collection.name)} icon={ArrowLeft}>
      {collection.label}
    </LinkButton>
  )
  const restore = (unreadable ?? isInTrash) && (
    <Button kind="primary" isBusy={restoring.isPending} onClick={() => restoring.mutate()}>
      {unreadable ? 'Restore its last readable version' : 'Restore it'}
    </Button>
  )
  const rescue = gone && copy && (
    <Button isBusy={rescuing.isPending} onClick={() => rescuing.mutate(copy)}>
      Save as a new draft
    </Button>
  )
  const state = unreadable ? 'cannot be read' : isInTrash ? 'is in the trash' : 'does not exist'
  return (
    <Page title={collection.singular} actions={back} isNarrow>
      {gone ? (
        <Empty icon={FileQuestionMark} title={`This ${noun} ${state}`} actions={restore}>
          {unreadable ?? (!isInTrash && 'It may have been deleted, or the address may be wrong.')}
        </Empty>
      ) : (
        <Failed error={error} onRetry={onRetry} />
      )}
      {copy && (
        <Notice actions={rescue}>
          This browser has unsaved changes to it, made <Time value={copy.keptAt} />.
        </Notice>
      )}
    </Page>
  )
}
