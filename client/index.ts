export { AerieError, type ErrorDetail } from './error.js'
