import { readFile } from 'node:fs/promises';
import path from 'node:path';
import {
  McpError,
  type ReadResourceResult,
  type Resource,
} from '@modelcontextprotocol/sdk/types.js';
import { LIMITS } from '../demo/limits.js';
import { listDemos } from '../project/demos.js';
import type { Project } from '../project/project.js';
import { listSeeds, loadSeed } from '../project/seeds.js';
import { packageRoot } from '../support/paths.js';
import { readSource } from '../support/read-text.js';

const RESOURCE_NOT_FOUND = -32002;

type Readable = Resource & { read(): Promise<string> };

function reference(name: string, title: string, pages: string[]): Readable {
  const read = (page: string): Promise<string> =>
    readFile(path.join(packageRoot, 'docs', page), 'utf8');
  return {
    uri: `showrunner://reference/${name}`,
    name,
    title,
    description: `The reference for ${title.toLowerCase()}.`,
    mimeType: 'text/markdown',
    read: async () => (await Promise.all(pages.map(read))).join('\n'),
  };
}

const REFERENCES = [
  reference('steps', 'Demo files, steps and targets', ['steps.md', 'targets.md']),
  reference('dgen', 'The .dgen seed language', ['seeding.md', 'seed-reference.md']),
];

/** Without a project, as when its config is broken, there are still the references. */
async function readables(project: Project | undefined): Promise<Readable[]> {
  if (!project) return REFERENCES;
  const demos = (await listDemos(project)).map(({ name, file }) => ({
    uri: `showrunner://demos/${encodeURIComponent(name)}`,
    name,
    description: 'A saved demo.',
    mimeType: 'application/yaml',
    read: async () => (await readSource(file, { maxBytes: LIMITS.fileBytes })).text,
  }));
  const seeds = (await listSeeds(project)).map(({ name }) => ({
    uri: `showrunner://seeds/${encodeURIComponent(name)}`,
    name,
    description: 'A saved seed script.',
    mimeType: 'text/plain',
    read: async () => (await loadSeed(project, name)).text,
  }));
  return [...REFERENCES, ...demos, ...seeds];
}

export async function listResources(project: Project | undefined): Promise<Resource[]> {
  return (await readables(project)).map(({ read: _read, ...resource }) => resource);
}

export async function readResource(
  project: Project | undefined,
  uri: string,
): Promise<ReadResourceResult> {
  const resource = (await readables(project)).find((candidate) => candidate.uri === uri);
  if (!resource) throw new McpError(RESOURCE_NOT_FOUND, `There is no resource ${uri}.`);
  return { contents: [{ uri, mimeType: resource.mimeType, text: await resource.read() }] };
}
