import './thumbnail.css'
import {
  File,
  FileArchive,
  FileAudio,
  FileSpreadsheet,
  FileText,
  FileVideo,
  ImageOff,
  type LucideIcon,
} from 'lucide-react'
import { useState } from 'react'
import { fileUrl, typeOfName } from './files'

const ICONS: [RegExp, LucideIcon][] = [
  [/^(mp3|m4a|ogg|wav)$/, FileAudio],
  [/^(mp4|webm)$/, FileVideo],
  [/^(csv|ods|xlsx?)$/, FileSpreadsheet],
  [/^zip$/, FileArchive],
  [/^(pdf|docx?|txt|md|rtf|odt|epub|vtt)$/, FileText],
]

export const extensionOf = (url: string) => /\.(\w{1,8})$/.exec(url)?.[1]?.toLowerCase() ?? ''

interface Props {
  /** As a file of the library has it. */
  url: string
  /** In pixels of the copy to ask for. */
  width?: number
  onBroken?: () => void
}

/** A picture of a file, or a sign for its kind. It is decoration: name the file beside it. */
export function Thumbnail({ url, width = 400, onBroken }: Props) {
  const [failed, setFailed] = useState<string[]>([])
  // An image that cannot be resized may still be one that the browser can draw.
  const sources = [fileUrl({ url }, width), fileUrl({ url })].filter((src) => !failed.includes(src))
  const [source] = sources
  const isImage = typeOfName(url) === 'image'
  const extension = extensionOf(url)
  const Icon = isImage ? ImageOff : (ICONS.find(([kind]) => kind.test(extension))?.[1] ?? File)

  function giveUpOn(src: string): void {
    setFailed([...failed, src])
    if (sources.every((each) => each === src)) onBroken?.()
  }
  return (
    <div className="thumbnail" aria-hidden>
      {isImage && source ? (
        <img
          src={source}
          alt=""
          loading="lazy"
          decoding="async"
          draggable={false}
          data-kind={extension}
          onError={() => giveUpOn(source)}
        />
      ) : (
        <span className="thumbnail-sign">
          <Icon strokeWidth={1.25} />
          {extension}
        </span>
      )}
    </div>
  )
}
