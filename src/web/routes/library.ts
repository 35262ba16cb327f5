import { Hono } from 'hono';
import { shownPath } from '../../support/paths.js';
import { listDemos, readDemo } from '../../project/demos.js';
import type { Project } from '../../project/project.js';
import { listSeeds } from '../../project/seeds.js';
import { videoLength } from '../../project/style.js';
import type { Entry } from '../../project/collection.js';
import { lengthOfVideo } from '../../video/length.js';
import { exportsOf } from '../exports.js';
import type { Listing } from '../page/demo-card.js';
import { libraryPage } from '../page/library.js';
import { unsupportedSteps } from '../player-script.js';
import { recordingOf } from '../recordings.js';
import type { SiteEnv } from '../visit.js';
import { failureOf } from '../failure.js';

async function listingOf(project: Project, entry: Entry): Promise<Listing> {
  const { name } = entry;
  try {
    const { demo } = await readDemo(project, entry);
    const appUrl = project.baseUrl ?? (URL.canParse(demo.startAt) ? demo.startAt : undefined);
    const parts = await recordingOf(project, name);
    const video = parts['video.mp4'] ?? parts['video.webm'];
    return {
      name,
      demo,
      recording: Object.keys(parts),
      videoMs: video && (await lengthOfVideo(video.file)),
      estimateMs: videoLength(project.config, demo),
      exports: await exportsOf(project, name),
      unsupported: unsupportedSteps(demo, appUrl),
    };
  } catch (error) {
    return { name, error: failureOf(error).message };
  }
}

export const libraryRoutes = new Hono<SiteEnv>().on('GET', ['/', '/demos'], async (c) => {
  const project = await c.env.project();
  const demos = await Promise.all(
    (await listDemos(project)).map((entry) => listingOf(project, entry)),
  );
  const seeds = (await listSeeds(project)).map(({ name, file }) => ({
    name,
    file: shownPath(project.dir, file),
  }));
  return c.html(libraryPage(c.env, { demos, seeds, hasDatabase: project.database !== undefined }));
});
