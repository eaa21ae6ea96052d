import createError from '@fastify/error'

const refusal = (status: number, code: string, sentence: string) =>
  createError<[]>(`AERIE_${code}`, sentence, status)

export const UnauthorizedError = refusal(401, 'UNAUTHORIZED', 'Unauthorized')
export const ForbiddenError = refusal(403, 'FORBIDDEN', 'Forbidden')
export const CrossSiteError = refusal(403, 'CROSS_SITE', 'Cross-site request refused')
export const NoTokenError = refusal(400, 'NO_TOKEN', 'No token provided')
export const InvalidTokenError = refusal(400, 'INVALID_TOKEN', 'Invalid token')

export const LoginFieldsError = refusal(400, 'FIELDS_MISSING', 'Username and password are required')
export const LoginFailedError = refusal(401, 'LOGIN_FAILED', 'Invalid username or password')
export const SetupTokenError = refusal(
  403,
  'SETUP_TOKEN',
  'This set-up link is not valid, or has been used',
)

export const AccountLockedError = createError<[minutes: number]>(
  'AERIE_ACCOUNT_LOCKED',
  'Account temporarily locked. Try again in %d minutes.',
  429,
)
export const AddressLockedError = createError<[minutes: number]>(
  'AERIE_ADDRESS_LOCKED',
  'Too many failed logins from this address. Try again in %d minutes.',
  429,
)
export const PasswordQueueError = refusal(
  429,
  'PASSWORD_QUEUE_FULL',
  'Too many password checks are waiting. Try again in a moment.',
)

export const PasswordFieldsError = refusal(
  400,
  'FIELDS_MISSING',
  'Current password and new password are required',
)
export const PasswordNeededError = refusal(403, 'PASSWORD_NEEDED', 'Current password is required')
export const WrongPasswordError = refusal(403, 'WRONG_PASSWORD', 'Current password is incorrect')
export const ShortPasswordError = createError<[minimum: number]>(
  'AERIE_SHORT_PASSWORD',
  'Password must be at least %d characters',
  400,
)

export const UserFieldsError = refusal(
  400,
  'FIELDS_MISSING',
  'Username, password, and email are required',
)
export const InvalidNameError = createError<[field: string, maximum: number]>(
  'AERIE_INVALID_NAME',
  '%s must be 1 to %d characters, with no control characters',
  400,
)
export const InvalidRoleError = refusal(400, 'INVALID_ROLE', 'Invalid role')
export const UserExistsError = refusal(409, 'USER_EXISTS', 'Username or email already exists')
export const UserNotFoundError = refusal(404, 'USER_NOT_FOUND', 'User not found')
export const OwnAccountError = refusal(400, 'OWN_ACCOUNT', 'Cannot delete your own account')
export const LastAdminError = createError<[action: 'demote' | 'delete']>(
  'AERIE_LAST_ADMIN',
  'Cannot %s the last admin user',
  400,
)

export const TokenFieldsError = createError<[sentences: string]>('AERIE_TOKEN_FIELDS', '%s', 400)
export const TokenNotFoundError = refusal(404, 'TOKEN_NOT_FOUND', 'Token not found')
