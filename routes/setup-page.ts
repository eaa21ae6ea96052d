import { createHash } from 'node:crypto'
import type { FastifyPluginAsync } from 'fastify'

// The token is in the link's fragment, which a browser sends to no server and no log.
const SCRIPT = `
const form = document.querySelector('form')
form.addEventListener('submit', async (event) => {
  event.preventDefault()
  const body = { ...Object.fromEntries(new FormData(form)), token: location.hash.slice(1) }
  const answer = await fetch('../api/auth/setup', {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(body),
  }).then((response) => response.json(), () => ({ error: 'The server cannot be reached.' }))
  form.hidden = answer.success
  document.querySelector('output').textContent = answer.error ?? 'Done. You can now sign in.'
})`

const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Set up Aerie</title>
<main style="font: 1rem/1.5 system-ui; max-width: 20rem; margin: 15vh auto">
  <h1>Create the first admin</h1>
  <form method="post">
    <p><label>Username<br><input name="username" autocomplete="username" required></label>
    <p><label>Password<br><input name="password" type="password" minlength="8"
      autocomplete="new-password" required></label>
    <p><button>Create admin</button>
  </form>
  <output></output>
</main>
<script>${SCRIPT}</script>`

const SCRIPT_HASH = createHash('sha256').update(SCRIPT).digest('base64')
const POLICY = `default-src 'none'; connect-src 'self'; style-src 'unsafe-inline'; script-src 'sha256-${SCRIPT_HASH}'`

/** Where the first-admin link leads. */
export const setupPage: FastifyPluginAsync = async (app) => {
  app.get('/admin/setup', { config: { permission: 'public' } }, (_request, reply) =>
    reply.type('text/html; charset=utf-8').header('content-security-policy', POLICY).send(PAGE),
  )
}
