import type { FastifyRequest } from 'fastify'
import { type TObject, type TProperties, Type } from 'typebox'
import { type Collection, nounOf } from '../../lib/collections.js'
import type { StoredDocument } from '../../lib/content-index/stored-document.js'
import { explainAbsence } from '../../lib/write-road/errors.js'
import { CollectionParams } from '../../schemas/collection.js'
import { IdParams } from '../../schemas/envelope.js'
import { findCollection } from '../find-collection.js'

/** Where the routes of documents are: at one collection's own path, or below `:collection`. */
export class Mount {
  /** For the routes' summaries. */
  readonly one: string
  readonly many: string
  readonly idParams: typeof IdParams

  constructor(readonly fixed?: Collection) {
    this.one = fixed ? nounOf(fixed) : 'document'
    this.many = fixed?.name ?? "a collection's documents"
    this.idParams = this.params(IdParams.properties)
  }

  params<Own extends TProperties>(own: Own): TObject<Own> {
    return Type.Object({ ...(!this.fixed && CollectionParams.properties), ...own })
  }

  collectionOf({ server, params }: FastifyRequest): Collection {
    return findCollection(server, this.fixed?.name ?? (params as { collection: string }).collection)
  }

  documentOf(request: FastifyRequest & { params: { id: string } }): StoredDocument {
    const [{ index }, collection] = [request.server.documents, this.collectionOf(request)]
    const document = index.byId(collection, request.params.id)
    if (!document) throw explainAbsence(index, collection, request.params.id)
    return document
  }
}

export interface MountOptions {
  mount: Mount
}
