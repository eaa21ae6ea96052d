import { Button } from '../ui/button'
import { Dialog } from '../ui/dialog'
import { toastError } from '../ui/toast'
import { resumeWaiting, waiting } from './lapse'
import { signOut, useUser } from './session'
import { SignInForm } from './sign-in-form'

/** Opens over whatever is on screen when the session has ended. */
export function SignInAgain() {
  const { username } = useUser()
  if (waiting.useValue().length === 0) return null
  return (
    <Dialog title="Sign in again" size="small">
      <p className="muted">
        Your session has ended. Your work is still here, and carries on once you sign in.
      </p>
      <SignInForm username={username} onSignedIn={resumeWaiting} />
      <Button kind="quiet" onClick={() => void signOut().catch(toastError)}>
        Use another account
      </Button>
    </Dialog>
  )
}
