import './upload.css'
import { useMutation } from '@tanstack/react-query'
import { FileArchive } from 'lucide-react'
import { useEffect, useRef, useState } from 'react'
import type { ListedTheme } from '../../schemas/theme'
import { ApiError, type Data } from '../api'
import { sendForm } from '../media/send-form'
import { Progress, UploadButton } from '../media/uploads'
import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { describeError } from '../ui/form'
import { Notice } from '../ui/notice'
import { toastError } from '../ui/toast'
import { fileSize } from '../ui/words'
import { activate, quoted, refreshThemes } from './actions'
import { Bullets } from './changelog'
import { textsOf } from './manifest'

/** `upload` starts with the first of its files. Render `dialog`, which tells how it goes. */
export function useThemeUpload(active: ListedTheme | undefined) {
  const [fraction, setFraction] = useState(0)
  const stop = useRef<AbortController>()
  useEffect(() => () => stop.current?.abort(), [])
  const sending = useMutation({
    async mutationFn(theme: File) {
      stop.current?.abort()
      const { signal } = (stop.current = new AbortController())
      setFraction(0)
      const options = { signal, onProgress: setFraction }
      const answer = sendForm<Data<ListedTheme>>('/themes/upload', { theme }, options)
      return (await answer.finally(refreshThemes)).data
    },
  })
  const activating = useMutation({
    mutationFn: (theme: ListedTheme) => activate(theme, active),
    onSuccess: close,
    onError: toastError,
  })

  function upload([file]: File[]): void {
    if (file) sending.mutate(file)
  }

  function close(): void {
    stop.current?.abort()
    sending.reset()
  }

  const { variables: file, data: theme, error, isPending } = sending
  const footer = (
    <>
      <Button onClick={close}>{theme ? 'Not now' : 'Cancel'}</Button>
      {error && <ThemeUploadButton label="Upload another" onFiles={upload} />}
      {theme && (
        <Button
          kind="primary"
          isBusy={activating.isPending}
          onClick={() => activating.mutate(theme)}
        >
          Activate
        </Button>
      )}
    </>
  )
  const dialog = file && (
    <Dialog title="Upload a theme" onClose={close} footer={footer}>
      <div className="theme-package">
        <FileArchive strokeWidth={1.25} />
        <div>
          <p className="one-line">{file.name}</p>
          {isPending && <Progress label={`Uploading ${file.name}`} fraction={fraction} />}
          <p className="muted small" role="status">
            {isPending && fraction === 1 ? 'Checking the package' : fileSize(file.size)}
          </p>
        </div>
      </div>
      {error && <Refusal error={error} />}
      {theme && (
        <Notice tone="success">
          {quoted(theme)} is installed. The site stays as it is until you activate it.
        </Notice>
      )}
    </Dialog>
  )
  return { upload, dialog }
}

export function ThemeUploadButton(props: { label: string; onFiles: (files: File[]) => void }) {
  return <UploadButton kind="primary" accept=".zip,application/zip" isMultiple={false} {...props} />
}

function Refusal({ error }: { error: Error }) {
  const body = error instanceof ApiError ? error.body : {}
  const ofManifest = textsOf(body.validationErrors)
  const reasons = textsOf(body.reasons).map((text) =>
    ofManifest.includes(text) && !text.includes('theme.json') ? `In theme.json, ${text}` : text,
  )
  return (
    <>
      <Notice tone="danger">
        {reasons.length > 0
          ? 'This theme was not installed. Mend the following, and upload it again.'
          : describeError(error)}
      </Notice>
      {reasons.length > 0 && (
        <div role="group" aria-label="Reasons" tabIndex={0}>
          <Bullets texts={reasons} />
        </div>
      )}
    </>
  )
}
