import './details.css'
import type { ReactNode } from 'react'
import { Dialog } from '../ui/dialog'
import { Screenshot } from './card'
import { Bullets, Changelog } from './changelog'
import type { About } from './manifest'

interface Props {
  about: About
  installedVersion?: string
  /** Where the theme's files are, or why it cannot be deleted. */
  place?: string
  controls: ReactNode
  onClose: () => void
}

export function ThemeDetails({ about, installedVersion, place, controls, onClose }: Props) {
  const { title, description, version, author, authorUrl, license, tags, features, releases } =
    about
  const authorLink = authorUrl && (
    <a href={authorUrl} target="_blank" rel="noreferrer">
      {author ?? authorUrl}
    </a>
  )
  const facts = Object.entries({
    Version: version,
    Author: authorLink ?? author,
    Licence: license,
    Files: place,
    Tags: tags.join(', '),
  })
  return (
    <Dialog title={title} size="drawer" onClose={onClose} footer={controls}>
      <div className="theme-details stack">
        <Screenshot about={about} />
        {description && <p>{description}</p>}
        <dl>
          {facts
            .filter(([, value]) => value)
            .map(([name, value]) => (
              <div key={name}>
                <dt className="muted">{name}</dt>
                <dd>{value}</dd>
              </div>
            ))}
        </dl>
        {features.length > 0 && (
          <div>
            <h3>Features</h3>
            <Bullets texts={features} />
          </div>
        )}
        <div>
          <h3>Changelog</h3>
          <Changelog releases={releases} installedVersion={installedVersion} />
        </div>
      </div>
    </Dialog>
  )
}
