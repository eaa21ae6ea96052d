import createError from '@fastify/error'
import { withAnswer } from '../errors.js'

export const FileNotFoundError = createError<[]>('AERIE_FILE_NOT_FOUND', 'File not found', 404)
export const MediaTypeError = createError<[]>('AERIE_INVALID_MEDIA_TYPE', 'Invalid media type', 400)
export const NoFileError = createError<[]>('AERIE_NO_FILE', 'No file uploaded', 400)
export const EmptyFileError = createError<[]>('AERIE_EMPTY_FILE', 'Invalid file data', 400)
export const FileTypeError = createError<[]>(
  'AERIE_UNSUPPORTED_FILE_TYPE',
  'Unsupported file type',
  415,
)
export const ImageTooLargeError = createError<[]>('AERIE_IMAGE_TOO_LARGE', 'File too large', 413)

export const DamagedSidecarError = createError<[file: string, cause: string]>(
  'AERIE_DAMAGED_FILE',
  'Nothing was saved: mend %s first. %s',
  409,
)

export const TooMuchMetadataError = createError<[limit: string]>(
  'AERIE_TOO_MUCH_METADATA',
  'The image has more than %s of metadata, which is too much to check for a GPS position.',
  422,
)

export const NotResizableError = createError<[reason: string]>(
  'AERIE_NOT_RESIZABLE',
  'The image cannot be resized. %s',
  422,
)

export const ResizingBusyError = createError<[]>(
  'AERIE_RESIZING_BUSY',
  'Too many images are waiting to be resized. Try again in a moment.',
  503,
)

/** Adds the cause to an error whose own sentence is fixed by the API. */
export const because = (error: Error, message: string): Error =>
  withAnswer(error, { fields: { message } })
