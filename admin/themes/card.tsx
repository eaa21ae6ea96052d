import './card.css'
import { type ReactNode, useId, useState } from 'react'
import type { About } from './manifest'

interface Props {
  about: About
  badges: ReactNode
  /** Lies across the page, for the theme in use. */
  isWide?: boolean
  onOpen: () => void
  /** Buttons. */
  children: ReactNode
}

export function ThemeCard({ about, badges, isWide, onOpen, children }: Props) {
  const { title, version, author, description } = about
  const id = useId()
  return (
    <article className="theme-card" aria-labelledby={id} data-wide={isWide}>
      <Screenshot about={about} />
      <div className="theme-card-text">
        <div className="row">
          <h2 id={id}>{title}</h2>
          {badges}
        </div>
        <div className="theme-card-facts small">
          <p className="muted one-line">
            {[version && `Version ${version}`, author].filter(Boolean).join(' · ')}
          </p>
          <button type="button" className="theme-card-open" aria-describedby={id} onClick={onOpen}>
            Details
          </button>
        </div>
        {description && <p className="theme-card-description">{description}</p>}
        <div className="theme-card-controls row">{children}</div>
      </div>
    </article>
  )
}

/** Without a picture, it draws a page in a colour that the title decides. */
export function Screenshot({ about: { screenshot, title } }: { about: About }) {
  const [failed, setFailed] = useState<string>()
  const hue = Array.from(title).reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 360, 0)
  return (
    <div className="theme-screenshot" aria-hidden>
      {screenshot && screenshot !== failed ? (
        <img
          src={screenshot}
          alt=""
          loading="lazy"
          draggable={false}
          onError={() => setFailed(screenshot)}
        />
      ) : (
        <div className="theme-sketch" style={{ color: `oklch(62% 0.09 ${hue})` }}>
          <div>
            <b />
            <i />
            <i />
            <i />
          </div>
        </div>
      )}
    </div>
  )
}
