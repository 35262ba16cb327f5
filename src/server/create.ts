import { Workspace } from '../director/workspace.js';
import type { ProjectOptions } from '../project/project.js';
import { serverFor, type ShowrunnerServer } from './server.js';

export interface ServerOptions extends ProjectOptions {
  /** Default: the window is visible where there is a display. */
  headless?: boolean;
}

/** A server with a workspace of its own, which closes with it. */
export function standaloneServer({ headless, ...project }: ServerOptions): ShowrunnerServer {
  const workspace = new Workspace(project);
  const server = serverFor(workspace, headless);
  return {
    connect: server.connect,
    async close() {
      // Side by side: closing the browser and the app is what ends a call that is stuck.
      const results = await Promise.allSettled([server.close(), workspace.close()]);
      for (const result of results) if (result.status === 'rejected') throw result.reason;
    },
  };
}
