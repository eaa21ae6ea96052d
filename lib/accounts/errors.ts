import createError from '@fastify/error'

export const UnauthorizedError = createError<[]>('AERIE_UNAUTHORIZED', 'Unauthorized', 401)
export const ForbiddenError = createError<[]>('AERIE_FORBIDDEN', 'Forbidden', 403)
export const CrossSiteError = createError<[]>('AERIE_CROSS_SITE', 'Cross-site request refused', 403)
export const NoTokenError = createError<[]>('AERIE_NO_TOKEN', 'No token provided', 400)
export const InvalidTokenError = createError<[]>('AERIE_INVALID_TOKEN', 'Invalid token', 400)

export const LoginFieldsError = createError<[]>(
  'AERIE_FIELDS_REQUIRED',
  'Username and password are required',
  400,
)
export const LoginFailedError = createError<[]>(
  'AERIE_LOGIN_FAILED',
  'Invalid username or password',
  401,
)
export const SetupTokenError = createError<[]>(
  'AERIE_INVALID_SETUP_TOKEN',
  'This set-up link is not valid, or has been used',
  403,
)

export const AccountLockedError = createError<[minutes: number]>(
  'AERIE_ACCOUNT_LOCKED',
  'Account temporarily locked. Try again in %d minutes.',
  429,
)
export const AddressLockedError = createError<[failures: number, minutes: number]>(
  'AERIE_ADDRESS_LOCKED',
  'Too many failed logins from this address: the limit is %d. Try again in %d minutes.',
  429,
)
export const PasswordQueueError = createError<[queue: number]>(
  'AERIE_PASSWORD_QUEUE_FULL',
  'Too many password checks: at most %d may wait. Try again in a moment.',
  429,
)

export const PasswordFieldsError = createError<[]>(
  'AERIE_FIELDS_REQUIRED',
  'Current password and new password are required',
  400,
)
export const PasswordRequiredError = createError<[]>(
  'AERIE_PASSWORD_REQUIRED',
  'Current password is required',
  403,
)
export const WrongPasswordError = createError<[]>(
  'AERIE_WRONG_PASSWORD',
  'Current password is incorrect',
  403,
)
export const ShortPasswordError = createError<[minimum: number]>(
  'AERIE_SHORT_PASSWORD',
  'Password must be at least %d characters',
  400,
)

export const UserFieldsError = createError<[]>(
  'AERIE_FIELDS_REQUIRED',
  'Username, password, and email are required',
  400,
)
export const InvalidNameError = createError<[field: string, maximum: number]>(
  'AERIE_INVALID_NAME',
  '%s must be 1 to %d characters, with no control characters',
  400,
)
export const InvalidRoleError = createError<[]>('AERIE_INVALID_ROLE', 'Invalid role', 400)
export const UserExistsError = createError<[]>(
  'AERIE_USER_EXISTS',
  'Username or email already exists',
  409,
)
export const UserNotFoundError = createError<[]>('AERIE_USER_NOT_FOUND', 'User not found', 404)
export const OwnAccountError = createError<[]>(
  'AERIE_OWN_ACCOUNT',
  'Cannot delete your own account',
  400,
)
export const LastAdminError = createError<[action: 'demote' | 'delete']>(
  'AERIE_LAST_ADMIN',
  'Cannot %s the last admin user',
  400,
)

export const TokenFieldsError = createError<[sentences: string]>('AERIE_INVALID_FIELD', '%s', 400)
export const TokenNotFoundError = createError<[]>('AERIE_TOKEN_NOT_FOUND', 'Token not found', 404)
