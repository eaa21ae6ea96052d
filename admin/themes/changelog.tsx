import './changelog.css'
import { Badge } from '../ui/notice'
import { formatTime } from '../ui/time'
import { compareVersions, type Release } from './manifest'

/** Releases after `installedVersion` are marked as new. */
export function Changelog(props: { releases: Release[]; installedVersion?: string }) {
  const { releases, installedVersion } = props
  return (
    // A stop for Tab, so that the keyboard can scroll a long one.
    <div role="group" aria-label="Changelog" tabIndex={0}>
      {releases.length === 0 && <p className="muted">This theme lists no changes.</p>}
      {releases.map((release) => (
        <ReleaseNotes key={release.version} {...{ release, installedVersion }} />
      ))}
    </div>
  )
}

function ReleaseNotes(props: { release: Release; installedVersion?: string }) {
  const { version, date = '', changes, isBreaking, needsMigration } = props.release
  const order = props.installedVersion && compareVersions(version, props.installedVersion)
  const isDay = /^\d{4}-\d\d-\d\d$/.test(date) && !Number.isNaN(Date.parse(date))
  return (
    <div className="theme-release">
      <div className="row">
        <b>{version}</b>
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
