import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { Hono } from 'hono';
import { EXPORT_FORMATS, type ExportFormat } from '../../export/formats.js';
import { findDemo } from '../../project/demos.js';
import { exportedFiles } from '../exports.js';
import { guidePage, shotsPage } from '../page/exports.js';
import type { SiteEnv } from '../visit.js';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.md': 'text/markdown; charset=utf-8',
  '.png': 'image/png',
  '.webp': 'image/webp',
};

/** A click-through holds its own script and styles, and needs nothing but its pictures. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

export const exportRoutes = new Hono<SiteEnv>().get(
  '/demos/:name/exports/:format/:file',
  async (c) => {
    const project = await c.env.project();
    const { name } = await findDemo(project, c.req.param('name'));
    const [format, asked] = [c.req.param('format') as ExportFormat, c.req.param('file')];
    if (!EXPORT_FORMATS.includes(format)) return c.notFound();
    const files = await exportedFiles(project, name, format);
    const [file, markdown] = [files.get(asked), files.get('index.md')];
    if (file) {
      return c.body(await readFile(file), 200, {
        'content-type': TYPES[path.extname(file)]!,
        'content-security-policy': POLICY,
      });
    }
    if (asked === 'index.html' && markdown)
      return c.html(await guidePage(c.env, name, await readFile(markdown, 'utf8')));
    if (asked === 'index.html' && format === 'shots' && files.size > 0)
      return c.html(shotsPage(c.env, name, [...files.keys()]));
    return c.notFound();
  },
);
