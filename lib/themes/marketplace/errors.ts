import createError from '@fastify/error'

const unreachable = (message: string) =>
  createError<[]>('AERIE_MARKETPLACE_UNREACHABLE', message, 503)
const failed = (message: string) => createError<[]>('AERIE_MARKETPLACE_FAILED', message, 500)

export const UnreachableError = unreachable('Unable to connect to marketplace')
export const UnreachableForUpdateError = unreachable(
  'Unable to connect to marketplace. Please try again later.',
)
export const DownloadFailedError = unreachable('Failed to download theme update')

export const ListFailedError = failed('Failed to fetch marketplace themes')
export const DetailsFailedError = failed('Failed to fetch theme details')
export const InstallFailedError = failed('Failed to install theme from marketplace')
export const UpdateFailedError = failed('Failed to update theme')

export const NameRequiredError = createError<[]>(
  'AERIE_THEME_NAME_REQUIRED',
  'Theme name required',
  400,
)

export const NotListedError = createError<[]>(
  'AERIE_THEME_NOT_LISTED',
  'Theme not found in marketplace',
  404,
)

export const NotInstalledError = createError<[name: string]>(
  'AERIE_THEME_NOT_FOUND',
  'Theme "%s" not found',
  404,
)

export const AlreadyInstalledError = createError<[]>(
  'AERIE_THEME_ALREADY_INSTALLED',
  'Theme is already installed',
  409,
)

export const NoVersionError = createError<[]>(
  'AERIE_THEME_NO_VERSION',
  'Version information missing',
  400,
)

export const UpToDateError = createError<[]>(
  'AERIE_THEME_UP_TO_DATE',
  'No update available. Current version is already up to date.',
  400,
)

export const NoChangelogError = createError<[version: string]>(
  'AERIE_THEME_NO_CHANGELOG',
  'No changelog found for version %s',
  404,
)
