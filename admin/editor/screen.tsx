import { useEffect, useRef, useState } from 'react'
import { useLocation } from 'wouter'
import { useSearch } from 'wouter/use-browser-location'
import type { CollectionSummary } from '../../schemas/collection'
import { editorScreen } from '../documents/documents'
import { Loading } from '../ui/states'
import { NotOpened } from './not-opened'
import { useOpened } from './use-opened'
import { Workspace } from './workspace'

interface Props {
  collection: CollectionSummary
  /** Absent for a new document. */
  id?: string
}

/** Starts afresh for each document. A new one that gets its id is still the same one. */
export default function EditorScreen({ collection, id }: Props) {
  const [search, [, navigate]] = [useSearch(), useLocation()]
  const placeOf = (at?: string) => (at ? editorScreen({ collection: collection.name, id: at }) : '')
  const place = placeOf(id) || collection.name + search
  const createdAt = useRef<string>()
  const [visit, setVisit] = useState({ place, number: 0 })
  if (visit.place !== place) {
    setVisit({ place, number: visit.number + Number(place !== createdAt.current) })
  }
  useEffect(() => (createdAt.current = undefined), [place])

  function onCreated(newId: string): void {
    createdAt.current = placeOf(newId)
    navigate(createdAt.current, { replace: true })
  }
  return <Visit key={visit.number} {...{ collection, id, onCreated }} />
}

function Visit({ collection, id, onCreated }: Props & { onCreated: (id: string) => void }) {
  const { opened, error, retry, copies } = useOpened(collection, id, onCreated)
  if (opened) return <Workspace {...opened} />
  if (error) return <NotOpened {...{ collection, id, error, copies }} onRetry={retry} />
  return <Loading lines={7} />
}
