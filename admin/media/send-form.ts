import { apiUrl, type Query, readAnswer, unreachable } from '../api/request'
import { withSession } from '../session/lapse'

export interface Sending {
  /** From 0 to 1. At 1 the bytes have left, and the server is still at work. */
  onProgress?: (fraction: number) => void
  signal?: AbortSignal
}

/** Posts a form with files. It takes XMLHttpRequest, since `fetch` reports no progress. */
export async function sendForm<Answer>(
  route: string,
  parts: Record<string, string | File>,
  options: Sending & { query?: Query } = {},
): Promise<Answer> {
  const form = new FormData()
  for (const [name, value] of Object.entries(parts)) {
    if (value instanceof File) await checkReadable(value)
    form.set(name, value)
  }
  return withSession(async () => {
    const { status, responseText } = await post(apiUrl(route, options.query), form, options)
    return readAnswer(status, responseText) as Answer
  })
}

/** Sending a file that cannot be read fails just as a lost connection does. */
async function checkReadable(file: File): Promise<void> {
  try {
    await file.slice(0, 1).arrayBuffer()
  } catch {
    throw new Error('This cannot be read. It is a folder, or it has changed since you chose it.')
  }
}

function post(url: string, form: FormData, { onProgress, signal }: Sending) {
  signal?.throwIfAborted()
  return new Promise<XMLHttpRequest>((resolve, reject) => {
    const request = new XMLHttpRequest()
    const abort = () => request.abort()
    signal?.addEventListener('abort', abort)
    request.upload.onprogress = ({ loaded, total }) => onProgress?.(total > 0 ? loaded / total : 0)
    request.onload = () => resolve(request)
    request.onerror = () => reject(unreachable())
    request.onabort = () => reject(new DOMException('The upload was cancelled.', 'AbortError'))
    request.onloadend = () => signal?.removeEventListener('abort', abort)
    request.open('POST', url)
    request.send(form)
  })
}
