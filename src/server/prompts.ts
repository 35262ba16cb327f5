import type { GetPromptResult, Prompt } from '@modelcontextprotocol/sdk/types.js';

export const DIRECT_DEMO: Prompt = {
  name: 'direct_demo',
  title: 'Direct a demo',
  description: 'Plan, direct, save and record a demo that people will watch to the end.',
  arguments: [
    { name: 'topic', description: 'The feature or the story to show.' },
    { name: 'audience', description: 'Who will watch, and where.' },
  ],
};

const CRAFT = `Plan
- One demo makes one point. Write it as a sentence: who wants what, and gets it how. Cut every step that does not serve it.
- Outline four to seven beats, 30 to 60 seconds in all, and show the user the outline before you direct.
- Open where the work is, on a page that is full of data: it is the first frame. Signing in and other preliminaries belong in setup, off camera.
- Never film the closing of a welcome dialog, a tip or a cookie banner: put its button in the draft's dismiss.

Data
- Read seed_describe, then write a script whose history could be real: names from more than one culture, uneven numbers, dates spread over weeks and within working hours. No "Test User", no lorem ipsum, no real customers.
- Open the script by deleting its own earlier run, try it with dry_run, and bind with as: each row that a step will name.
- Without a database, every check, preview and recording stores its records again. Put \${demo.run_id} in what must be unique. Where leftovers would show, delete them in setup, with optional steps or a request.
- Set now when dates show on screen, so that every take looks the same.

Narration
- Open with a chapter whose title is the promise, and close with one that says what to do next. Both show the demo's description and logo. Give the last a text of its own, with the product's name and where to get it.
- A subtitle is one sentence of at most about twelve words, and comes before the action that it explains.
- Say what the viewer gains, not what the cursor does: "Drafts save themselves", not "Click Save". Let no ten seconds pass without a new one.

Camera
- A new draft has video.look: film, whose camera plans itself: it opens wide, closes in on the work and goes to each result. Write no zoom unless the contact sheet shows that one is missing.
- It is calmest when the steps stay in one place for a while. Fill a form from top to bottom, and do not hop between corners.
- Move through the app as a person would, by clicking; goto is a jump cut.
- type short text and fill long text: nobody watches a paragraph being typed. Show two or three fields of a form at their own pace, then put speed: 3 before the routine ones and speed: 1 before the result.
- highlight what a subtitle speaks of, when no action shows it: the camera goes there. Ring a row or a figure, not half the page. Give the payoff a note of a few words; one ring can hold several targets.
- blur keys and personal data in setup, so that they are hidden from the first frame.
- Pacing is automatic. Add a wait only to let the payoff land.

Look
- demo_edit's set reaches every video and theme key: {description, theme: {brand: "#0f766e", logo: "demos/logo.svg"}, video: {sounds: true, aspect: "9:16"}}. Without a brand, the film takes the app's own colour. Turn sounds on for a launch video.
- Put screenshot: poster where the app looks its best.

Make it last
- Aim with refs and read how each was saved. If one is fragile, ask the user before adding a data-demo-id.
- Put an expect after each result that matters; that is what fails CI when the app breaks the demo.
- Take wrong turns out with demo_edit.

Finish
- End on the result, with a line that says what was achieved.
- demo_save, demo_play with check, then demo_record with preview, which is quick. Mend each of its notes, and study the contact sheet, whose numbers are steps: is the first frame a loaded page, does each frame show what its subtitle says, is there an empty state or an error in view? Then record without preview.
- Tell the user where the demo and the video are, and what the demo wrote to their database.`;

export function directDemo({
  topic,
  audience,
}: Record<string, string | undefined> = {}): GetPromptResult {
  const brief = [
    'Direct a demo of this app with the Showrunner tools.',
    topic ? `It should show: ${topic}` : 'Ask me what it should show.',
    ...(audience ? [`It is for: ${audience}`] : []),
  ];
  const text = `${brief.join('\n')}\n\n${CRAFT}`;
  return { messages: [{ role: 'user', content: { type: 'text', text } }] };
}
