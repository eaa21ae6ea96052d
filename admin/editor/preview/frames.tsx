import { type CSSProperties, useEffect, useRef, useState } from 'react'

interface Props {
  url: string
  /** The page is loaded again when this changes. */
  stamp: string
  /** In CSS pixels. A page that is wider than the room is scaled down. */
  width?: number
}

interface Frame {
  key: string
  src: string
}

/**
 * The page, in a frame with no origin, so that the theme's scripts cannot act as the user. Each
 * version loads unseen, scrolled to where the last one said it was, and then takes its place.
 */
export function Frames({ url, stamp, width }: Props) {
  const room = useRef<HTMLDivElement>(null)
  const [roomWidth, setRoomWidth] = useState(0)
  const scrolled = useRef(0)
  const [{ shown, next }, setFrames] = useState<{ shown?: Frame; next?: Frame }>({})

  const key = `${url} ${stamp}`
  useEffect(() => {
    const frame = { key, src: `${url}&scrollTo=${Math.max(0, Math.round(scrolled.current))}` }
    setFrames(({ shown }) => ({ shown, next: shown?.key === key ? undefined : frame }))
  }, [key, url])

  useEffect(() => {
    function onMessage({ source, data }: MessageEvent<{ aerieScrolled?: unknown } | null>): void {
      const frame = room.current?.querySelector<HTMLIFrameElement>('iframe:not([data-loading])')
      const top = data?.aerieScrolled
      if (source === frame?.contentWindow && typeof top === 'number') scrolled.current = top
    }
    const observer = new ResizeObserver(([entry]) => setRoomWidth(entry?.contentRect.width ?? 0))
    if (room.current) observer.observe(room.current)
    addEventListener('message', onMessage)
    return () => {
      observer.disconnect()
      removeEventListener('message', onMessage)
    }
  }, [])

  const scale = width && roomWidth ? Math.min(1, roomWidth / width) : 1
  const style = { '--page-width': width ? `${width}px` : '100%', '--scale': scale } as CSSProperties
  return (
    <div ref={room} className="preview-room" style={style} aria-busy={next !== undefined}>
      {[shown, next].map(
        (frame) =>
          frame && (
            <iframe
              key={frame.key}
              title="Preview"
              src={frame.src}
              sandbox="allow-scripts"
              data-loading={frame === next || undefined}
              onLoad={() => setFrames((now) => (now.next === frame ? { shown: frame } : now))}
            />
          ),
      )}
    </div>
  )
}
