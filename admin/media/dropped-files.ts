/** What a system keeps in a folder, and nobody means to upload. */
const LITTER = /^(\.|thumbs\.db$|desktop\.ini$)/i

/** The files of a drop, those in folders too. Call it during the event: the data ends with it. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<File[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? [])
  if (!entries.some((entry) => entry.isDirectory)) return [...files]
  return (await Promise.all(entries.map(filesIn))).flat()
}

/** None for text from an office program, which comes with a picture of itself. */
export function pastedFiles({ clipboardData: data }: ClipboardEvent): File[] {
  const isText = data?.types.includes('text/html') && data.getData('text/plain').trim() !== ''
  return isText ? [] : [...(data?.files ?? [])]
}

async function filesIn(entry: FileSystemEntry): Promise<File[]> {
  if (LITTER.test(entry.name)) return []
  if (entry.isFile) {
    return [await new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle))]
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader()
  const found: File[] = []
  // A folder is read a batch at a time.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle))
    if (batch.length === 0) return found
    found.push(...(await Promise.all(batch.map(filesIn))).flat())
  }
}
