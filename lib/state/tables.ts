import type { Kysely } from 'kysely'
import type { EventType } from '../../schemas/event.js'
import type { RevisionReason, TrashItem } from '../../schemas/history.js'
import type { Role } from '../../schemas/user.js'
import type { DeliveryStatus, PayloadType } from '../../schemas/webhook.js'
import type { ActorColumns } from '../events/actors.js'

/** Unix milliseconds. */
type Time = number

export interface Tables {
  /** A row for each rule that `exclusively` guards. */
  locks: { name: string }
  /** Single facts about the site, such as whether its users were imported. */
  facts: { name: string; value: string }
  users: {
    id: string
    /** The order of arrival, which settles ties in `created_at`. */
    position: number
    username: string
    username_key: string
    email: string
    email_key: string
    password_hash: string
    role: Role
    created_at: Time
    updated_at: Time
  }
  sessions: { token_digest: string; user_id: string; created_at: Time; expires_at: Time }
  tokens: {
    id: string
    token_digest: string
    name: string
    /** Separated by spaces. */
    scopes: string
    created_at: Time
    created_by: string | null
    expires_at: Time | null
    last_used_at: Time | null
  }
  /** Failed logins of one subject: the digest of a name or of an address. */
  login_failures: { subject: string; count: number; expires_at: Time }
  /** Password checks in progress: a row for each subject that a failure would count against. */
  login_attempts: { subject: string; id: string; expires_at: Time }
  /** `subject` is JSON. */
  events: ActorColumns & {
    number: number
    type: EventType
    at: Time
    subject_id: string | null
    subject: string
  }
  webhooks: {
    id: string
    name: string
    url: string
    /** Separated by spaces. */
    events: string
    enabled: 0 | 1
    /** In the clear, since it signs. */
    secret: string
    former_secret: string | null
    rotated_at: Time | null
    /** The number of the last event that it has queued or passed over. */
    queued_to: number
    /** Only the holder sends to it, until `leased_until`. */
    lease: string | null
    leased_until: Time
    created_at: Time
    updated_at: Time
  }
  /** The queue of the webhooks, and their log. `attempts` and `payload` are JSON. */
  deliveries: {
    id: string
    webhook_id: string
    /** Rises with each delivery of its webhook. */
    number: number
    type: PayloadType
    event_count: number
    status: DeliveryStatus
    /** Since it was queued or resent: how far along the retry schedule it is. */
    failures: number
    created_at: Time
    due_at: Time
    attempts: string
    payload: string
  }
  /** Each document as it was last seen. What differs from this is a change. */
  heads: {
    document_id: string
    collection: string
    path: string
    digest: string
    slug: string
    title: string
    public_address: string | null
    is_public: 0 | 1
  }
  revisions: ActorColumns & {
    document_id: string
    number: number
    path: string
    digest: string
    title: string
    reason: RevisionReason
    /** Earlier than `saved_at` for a run of autosaves. */
    started_at: Time
    saved_at: Time
    size: number
    bytes: Buffer
  }
  /** An upload has no `digest` or `bytes`: its file is among the blobs. */
  trash: ActorColumns & {
    id: string
    kind: TrashItem['kind']
    item_id: string
    collection: string | null
    path: string
    title: string
    deleted_at: Time
    digest: string | null
    bytes: Buffer | null
  }
  /** `started_from` is the digest of the document, and `draft` is JSON. */
  pending_edits: ActorColumns & {
    document_id: string
    started_from: string
    draft: string
    saved_at: Time
  }
  previews: {
    token_digest: string
    document_id: string
    slug: string
    address: string | null
    expires_at: Time
  }
}

/** Everything precious that is not content. A transaction is a `State` too. */
export type State = Kysely<Tables>
