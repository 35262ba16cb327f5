import { html } from 'hono/html';
import { page } from './layout.js';
import { brand, coverImage, type Html } from './parts.js';

export function loginPage({ email, failed }: { email: string; failed: boolean }): Html {
  return page(
    'Sign in · Longhand',
    html`<main class="login">
      <form method="post">
        ${brand()}
        <h1>Welcome back</h1>
        ${failed ? html`<p class="problem" role="alert">That email and password do not match.</p>` : ''}
        <label class="field"
          >Email <input name="email" type="email" value="${email}" autocomplete="username" required
        /></label>
        <label class="field"
          >Password <input name="password" type="password" autocomplete="current-password" required
        /></label>
        <button class="button primary">Sign in</button>
        <p class="hint">Try <code>maya@tern.example</code> with <code>switchback</code>.</p>
      </form>
      ${coverImage('longhand')}
    </main>`,
  );
}
