import type { User } from '../../schemas/user.js'
import { nounOf } from '../collections.js'
import type { StoredDocument } from '../content-index/stored-document.js'
import { escapeHtml } from '../html-escape.js'

// Themes do not style the bar, and their own rules must not reach into it.
const STYLE = `
#aerie-bar, #aerie-bar * { all: revert; }
#aerie-bar { position: fixed; inset: auto 1rem 1rem auto; z-index: 2147483647; display: flex;
  padding: 4px; border: 1px solid #555; border-radius: 10px; background: #1c1c1e;
  font: 500 14px/1 system-ui, sans-serif; }
#aerie-bar form { margin: 0; }
#aerie-bar a, #aerie-bar button { display: block; padding: 9px 12px; border: 0; border-radius: 6px;
  background: none; color: #fff; font: inherit; text-decoration: none; cursor: pointer; }
#aerie-bar a:hover, #aerie-bar button:hover { background: #3a3a3d; }
@media print { #aerie-bar { display: none; } }`

const SIGN_OUT =
  "fetch(this.action, { method: 'POST' }).then(() => location.reload()); return false"

export function editBarHtml(user: User, document: StoredDocument | undefined): string {
  const list = document?.collection.kind === 'entry' ? '/admin/collections' : '/admin'
  const editor =
    document && `${list}/${document.collection.name}/${encodeURIComponent(document.id)}`
  return `<style>${STYLE}</style>
<nav id="aerie-bar" aria-label="Signed in as ${escapeHtml(user.username)}">
<a href="/admin">Dashboard</a>
${editor ? `<a href="${escapeHtml(editor)}">Edit this ${escapeHtml(nounOf(document.collection))}</a>` : ''}
<form method="post" action="/api/auth/logout" onsubmit="${SIGN_OUT}"><button>Sign out</button></form>
</nav>`
}
