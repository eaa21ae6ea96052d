import react from '@vitejs/plugin-react'
import { defineConfig } from 'vite'

export default defineConfig({
  root: import.meta.dirname,
  // Chunks find each other by relative URLs, so one build serves any sub-path.
  base: './',
  plugins: [react(), englishOnly()],
  build: {
    outDir: '../dist/admin',
    emptyOutDir: true,
    manifest: 'manifest.json',
    // The bundled libraries' licences ask for their notices to go with them.
    license: { fileName: 'LICENSES.md' },
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 700,
    rolldownOptions: { input: 'main.tsx' },
  },
})

/** React Aria carries its announcements in over thirty languages, and the admin has one. */
function englishOnly() {
  const otherLanguage = /react-(aria|stately).*\/(?!en-US)[a-z]{2}-[A-Z]{2}\.m?js$/
  return {
    name: 'english-only',
    load: (id) => (otherLanguage.test(id) ? 'export default undefined' : null),
  }
}
