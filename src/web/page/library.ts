import { html } from 'hono/html';
import { pathTo, type Visit } from '../visit.js';
import { demoCard, type Listing } from './demo-card.js';
import { icon } from './icons.js';
import { formToken, page, type Html } from './layout.js';
import { runStatus } from './run.js';

interface Library {
  demos: Listing[];
  seeds: { name: string; file: string }[];
  hasDatabase: boolean;
}

function demoList(visit: Visit, demos: Listing[]): Html {
  if (demos.length > 0)
    return html`<ul class="demos">
      ${demos.map((demo) => demoCard(visit, demo))}
    </ul>`;
  return html`<div class="empty card">
    <h2>No demos yet</h2>
    <p>
      Ask your agent to direct one, or write <code>demos/NAME.yaml</code> yourself. It shows here as
      soon as it is saved.
    </p>
  </div>`;
}

function seedList(visit: Visit, { seeds, hasDatabase }: Library): Html {
  if (!hasDatabase) {
    return html`<p class="row card">
      Seeds need a database. Set one in the config, or pass <code>--database-url</code>.
    </p>`;
  }
  const saved = seeds.map(
    ({ name, file }) =>
      html`<form class="row" method="post" action="${pathTo(visit, 'seeds', name, 'run')}">
        ${icon('seed')}
        <p><strong>${name}</strong><code>${file}</code></p>
        ${formToken(visit)}<button class="button" aria-label="Run ${name}">Run</button>
      </form>`,
  );
  return html`<div class="card">
    ${saved}
    <form
      class="row"
      method="post"
      action="${pathTo(visit, 'seeds', 'upload')}"
      enctype="multipart/form-data"
    >
      ${icon('upload')}
      <label
        ><strong>Upload a .dgen script</strong
        ><input type="file" name="file" accept=".dgen" required
      /></label>
      ${formToken(visit)}<button class="button">Upload and run</button>
    </form>
  </div>`;
}

function runList(visit: Visit): Html | undefined {
  const rows = visit.runs.all.map(
    (run) =>
      html`<a class="row" href="${pathTo(visit, 'runs', run.id)}"
        ><code>${run.file}</code>${runStatus(run)}</a
      >`,
  );
  return rows.length > 0
    ? html`<h3>Latest runs</h3>
        <div class="runs card">${rows}</div>`
    : undefined;
}

function scriptTag(visit: Visit): string {
  const query = visit.tokens.player ? `?token=${visit.tokens.player}` : '';
  return `<script src="${visit.origin}${pathTo(visit, 'player.js')}${query}"></script>`;
}

export function libraryPage(visit: Visit, library: Library): Html {
  return page(
    visit,
    'Demos',
    html`<h1>Demos</h1>
      <p class="lede">Each one plays in this tab, in the real app.</p>
      ${demoList(visit, library.demos)}
      <section class="topic">
        <header>
          <h2>Reset the data</h2>
          <p>Run a seed before the call. It is one transaction: if it fails, nothing is written.</p>
        </header>
        <div>${seedList(visit, library)}${runList(visit)}</div>
      </section>
      <section class="topic">
        <header>
          <h2>Add the player</h2>
          <p>Demos play on pages that carry this tag. It does nothing until a demo is asked for.</p>
        </header>
        <pre class="snippet card">${scriptTag(visit)}</pre>
      </section>`,
  );
}
