import './details.css'
import type { ReactNode } from 'react'
import { Dialog } from '../ui/dialog'
import { Badge } from '../ui/notice'
import { formatTime } from '../ui/time'
import { Screenshot } from './card'
import { type About, compareVersions, type Release } from './manifest'

interface Props {
  about: About
  /** Releases after it are marked as new. */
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
      {/* A stop for Tab, so that the keyboard can scroll it. */}
      <div className="theme-details stack" role="group" aria-label="About the theme" tabIndex={0}>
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
          {releases.length === 0 && <p className="muted">This theme lists no changes.</p>}
          {releases.map((release) => (
            <ReleaseNotes key={release.version} {...{ release, installedVersion }} />
          ))}
        </div>
      </div>
    </Dialog>
  )
}

function ReleaseNotes(props: { release: Release; installedVersion?: string }) {
  const { version, date = '', changes, isBreaking, needsMigration } = props.release
  const order = props.installedVersion && compareVersions(version, props.installedVersion)
  const isDay = /^\d{4}-\d\d-\d\d$/.test(date) && !Number.isNaN(Date.parse(date))
  return (
    <div className="theme-release">
      <div className="row">
        <h4>{version}</h4>
        <span className="muted small">{isDay ? formatTime(date, 'UTC', false) : date}</span>
        {order === 0 && <Badge>Installed</Badge>}
        {Number(order) > 0 && <Badge tone="info">New</Badge>}
        {isBreaking && <Badge tone="warning">Breaking changes</Badge>}
        {needsMigration && <Badge tone="warning">Needs migration</Badge>}
      </div>
      {changes.length > 0 && <Bullets texts={changes} />}
    </div>
  )
}

export function Bullets({ texts }: { texts: string[] }) {
  return (
    <ul className="theme-bullets">
      {texts.map((text, at) => (
        <li key={at}>{text}</li>
      ))}
    </ul>
  )
}
