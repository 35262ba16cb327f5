import { LocatedError } from '../../support/errors.js';
import { problemAt } from '../../support/problems.js';
import { append, type Edit } from './changes.js';

const START = '<!-- showrunner:start -->';
const END = '<!-- showrunner:end -->';

/** Plain ASCII, so that it reads the same in whatever encoding the file has. */
const CONTRACT = `${START}

## Directing demos with Showrunner

The \`showrunner\` MCP server drives this app in a browser and saves each demo as \`demos/NAME.yaml\`.
\`showrunner init\` rewrites this section, so keep your own notes outside its markers.

**The loop**

1. If the story needs data, read \`seed_describe\`, then \`seed_run\` a script that can run twice.
2. \`demo_start\`. Sign in off camera, in \`setup\`, with passwords as \`\${env.DEMO_NAME}\`.
3. Look with \`browser_snapshot\`; act with \`browser_click\`, \`browser_type\` or \`browser_steps\`. Take a wrong turn out with \`demo_edit\`.
4. End on an \`expect\` step, then \`demo_save\`.
5. Prove the file with \`demo_play\` and \`check: true\`, then \`demo_record\`, and look at the contact sheet.

**Choose targets** by passing a \`ref\` from a snapshot, which is saved as a durable target. When you write one yourself, prefer a \`data-demo-id\` that is already there, then a role and name or a label, then a test id. Avoid generated class names, \`nth\` and long CSS paths.

**Ask before tagging markup.** If only a fragile target exists, propose a \`data-demo-id\` and wait for a yes before you edit the app.

**Narrate.** Put one short subtitle before each beat, saying what the viewer gains. Highlight one thing at a time. Pacing is automatic, so add no waits by habit.

**Check in with the user**: agree the story before you direct, ask before any step that sends, pays or deletes, and show the result before you overwrite a saved demo. Steps really happen in the app.

${END}`;

/** Puts the agent's contract between its markers, or at the end of a file that has none. */
export const withContract: Edit = (source, newline) => {
  const { text } = source;
  const markers = [...text.matchAll(new RegExp(`(?<=^[ \\t]*)(${START}|${END})`, 'gm'))];
  const [start, end, extra] = markers;
  if (!start) return append(text, CONTRACT, newline);
  if (start[0] === START && end?.[0] === END && !extra) {
    const contract = CONTRACT.replaceAll('\n', newline);
    return text.slice(0, start.index) + contract + text.slice(end.index + END.length);
  }
  const { index, 0: marker } = extra ?? start;
  const message = `expected one ${START} and then one ${END}. Mend the pair, or remove the section.`;
  throw new LocatedError('USAGE', [problemAt(source, index, index + marker.length, message)], {
    footer: 'Nothing was written.',
  });
};
