import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { useTitle } from "./router";
import { Notice } from "./ui/parts";

export function SignIn({ error, onToken }: { error?: string; onToken: (token: string) => Promise<void> }): JSX.Element {
  const [token, setToken] = useState("");
  useTitle("Sign in");
  const submit = (event: Event): void => {
    event.preventDefault();
    void onToken(token);
  };
  return (
    <main class="sign-in">
      <form class="card stack" onSubmit={submit}>
        <h1 class="brand">
          <img src="/favicon.svg" alt="" /> ldpm
        </h1>
        <p class="muted">Fracture tests of concrete and rock, simulated particle by particle.</p>
        <label class="labelled">
          Token
          <input
            type="password"
            autocomplete="current-password"
            required
            autofocus
            value={token}
            onInput={(event) => setToken(event.currentTarget.value)}
          />
        </label>
        <Notice text={error} />
        <button class="primary">Sign in</button>
        <p class="muted small">
          The server's admin gives out tokens. On your own machine, <code>ldpm ui</code> prints a link that signs you
          in.
        </p>
      </form>
    </main>
  );
}
