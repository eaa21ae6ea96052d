import './doorway.css'
import type { ReactNode } from 'react'
import { Logo } from '../ui/logo'
import { useTitle } from '../ui/page'

/** The frame of the screens that come before signing in. */
export function Doorway({ title, children }: { title: string; children: ReactNode }) {
  useTitle(title)
  return (
    <main className="doorway">
      <div className="doorway-card">
        <Logo size={44} />
        <h1>{title}</h1>
        {children}
      </div>
      <svg
        className="doorway-ridge"
        viewBox="0 0 1200 160"
        preserveAspectRatio="xMidYMax slice"
        aria-hidden
      >
        <path
          d="M0 160V110l140-50 120 42 170-82 150 78 110-36 190 62 150-74 170 64v46Z"
          opacity=".45"
        />
        <path d="M0 160v-22l200-40 160 34 210-46 190 50 180-30 260 36v18Z" />
      </svg>
    </main>
  )
}
