/** What the MCP tools ask of the director. It loads at the first call, so that the handshake is quick. */
export { findDemo, loadDemo } from '../project/demos.js';
export { formatSummaries, summarizeDemos } from './catalog.js';
export { check } from './check.js';
export { performOffCamera, performOnCamera } from './draft/add-steps.js';
export { numberedSteps } from './draft/draft.js';
export { editDraft } from './draft/edit.js';
export { saveDraft } from './draft/save.js';
export { restoreData, runDraftSeed } from './draft/seeds.js';
export { startDraft } from './draft/start.js';
export { exportDemo } from './export.js';
export { play } from './play.js';
export { videoLength } from '../project/style.js';
export { previewRecording, record } from './record.js';
export { describeSeeding } from './seeding.js';
