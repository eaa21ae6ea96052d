import { BookOpen, ExternalLink, LogOut, type LucideIcon, Plus } from 'lucide-react'
import { useLocation } from 'wouter'
import type { DocumentState, DocumentSummary } from '../../schemas/document'
import { useCollections } from '../api/site'
import { editorScreen, newDocumentScreen } from '../documents/documents'
import { newLabel, titleOf } from '../documents/nouns'
import { API_PATH, belowSite, openTab } from '../place'
import { signOut } from '../session/session'
import { APPEARANCE_LOOKS, APPEARANCES, applyAppearance } from '../shell/appearance'
import { iconOfCollection, useDestinations } from '../shell/destinations'
import { toastError } from '../ui/toast'
import { folded } from '../ui/words'

/** A row of the palette. */
export interface Entry {
  key: string
  label: string
  icon: LucideIcon
  /** Other words that find it. */
  synonyms?: string
  hint?: string
  state?: DocumentState
  run: () => void
}

export function useScreens(): Entry[] {
  const [, navigate] = useLocation()
  return useDestinations().map(({ path, label, icon }) => {
    return { key: `screen ${path}`, label, icon, run: () => navigate(path) }
  })
}

export function useActions(): Entry[] {
  const [, navigate] = useLocation()
  const creations = useCollections().map((collection) => ({
    key: `new ${collection.name}`,
    label: newLabel(collection),
    icon: Plus,
    synonyms: 'create add write',
    // Collections that do not name their documents all have "entries".
    hint: collection.isBuiltIn ? undefined : collection.label,
    run: () => navigate(newDocumentScreen(collection.name)),
  }))
  const looks = APPEARANCES.map((each) => ({
    label: `Appearance: ${APPEARANCE_LOOKS[each].label}`,
    icon: APPEARANCE_LOOKS[each].icon,
    synonyms: 'mode',
    run: () => applyAppearance(each),
  }))
  const others = [
    { label: 'View site', icon: ExternalLink, run: () => openTab(belowSite('/')) },
    { label: 'API reference', icon: BookOpen, run: () => openTab(`${API_PATH}/docs`) },
    ...looks,
    {
      label: 'Sign out',
      icon: LogOut,
      synonyms: 'log logout',
      run: () => void signOut().catch(toastError),
    },
  ]
  return [...creations, ...others.map((each) => ({ ...each, key: each.label }))]
}

export function useDocumentEntries(documents: DocumentSummary[]): Entry[] {
  const [[, navigate], collections] = [useLocation(), useCollections()]
  return documents.map((document) => ({
    key: `document ${document.id}`,
    label: titleOf(document),
    icon: iconOfCollection(document.collection),
    hint: collections.find(({ name }) => name === document.collection)?.singular,
    state: document.state,
    run: () => navigate(editorScreen(document)),
  }))
}

/** Those in which each word that was typed starts a word. One whose label starts so comes first. */
export function matching(entries: Entry[], typed: string): Entry[] {
  const wanted = folded(typed)
  const found = entries.filter(({ label, hint = '', synonyms = '' }) => {
    const words = folded(`${label} ${hint} ${synonyms}`).split(/\s+/)
    return wanted.split(/\s+/).every((start) => words.some((word) => word.startsWith(start)))
  })
  const rankOf = ({ label }: Entry) => (folded(label).startsWith(wanted) ? 0 : 1)
  return found.sort((one, other) => rankOf(one) - rankOf(other))
}
