import { withSession } from '../session/lapse'
import { type RequestOptions, send } from './request'

export { ApiError, apiUrl, type FieldProblem, path, type Query, refusal } from './request'

export interface Data<Value> {
  data: Value
}

export interface Listed<Item> {
  data: Item[]
  meta: { total: number }
}

const request = <Answer>(method: string, route: string, options?: RequestOptions) =>
  withSession(() => send<Answer>(method, route, options))

/** Routes are below `/api`. If the session has ended, a call waits for the user to sign in again. */
export const api = {
  get: <Answer>(route: string, options?: RequestOptions) => request<Answer>('GET', route, options),
  post: <Answer>(route: string, body: unknown = {}, options?: RequestOptions) =>
    request<Answer>('POST', route, { ...options, body }),
  put: <Answer>(route: string, body: unknown, options?: RequestOptions) =>
    request<Answer>('PUT', route, { ...options, body }),
  delete: <Answer>(route: string, options?: RequestOptions) =>
    request<Answer>('DELETE', route, options),
}
