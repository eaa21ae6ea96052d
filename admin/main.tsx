import './styles/tokens.css'
import './styles/base.css'
import { QueryClientProvider } from '@tanstack/react-query'
import { StrictMode } from 'react'
import { I18nProvider } from 'react-aria-components'
import { createRoot } from 'react-dom/client'
import { Router } from 'wouter'
import { queryClient } from './api/query-client'
import { ADMIN_PATH } from './place'
import { Gate } from './session/gate'
import { applyAppearance } from './shell/appearance'
import { Shell } from './shell/shell'
import { Confirmations } from './ui/confirm'
import { Toasts } from './ui/toast'

applyAppearance()

const root = document.getElementById('root')
if (root) {
  createRoot(root).render(
    <StrictMode>
      <I18nProvider locale="en-US">
        <QueryClientProvider client={queryClient}>
          <Router base={ADMIN_PATH}>
            <Gate>
              <Shell />
            </Gate>
            <Confirmations />
            <Toasts />
          </Router>
        </QueryClientProvider>
      </I18nProvider>
    </StrictMode>,
  )
}
