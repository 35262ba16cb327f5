import { readdir, realpath } from 'node:fs/promises';
import path from 'node:path';
import { EXPORT_FORMATS, INDEX_FILES, type ExportFormat } from '../export/formats.js';
import { exportDirOf, type Project } from '../project/project.js';
import { isInside } from '../support/paths.js';

export const EXPORT_TITLES: Record<ExportFormat, string> = {
  shots: 'Screenshots',
  guide: 'Guide',
  clickthrough: 'Click-through',
};

/** The files of a demo's export in its usual place, by name. A link that leads elsewhere is not one. */
export async function exportedFiles(
  project: Project,
  name: string,
  format: ExportFormat,
): Promise<Map<string, string>> {
  try {
    const dir = await realpath(exportDirOf(project, name, format));
    if (!isInside(await realpath(project.stateDir), dir)) return new Map();
    const files = (await readdir(dir, { withFileTypes: true }))
      .filter(
        (it) => it.isFile() && (it.name === INDEX_FILES[format] || /\.(png|webp)$/.test(it.name)),
      )
      .map((it) => it.name);
    return new Map(files.sort().map((file) => [file, path.join(dir, file)]));
  } catch {
    return new Map();
  }
}

/** The formats in which a demo has been exported. */
export async function exportsOf(project: Project, name: string): Promise<ExportFormat[]> {
  const found = EXPORT_FORMATS.map(async (format) => {
    const [files, index] = [await exportedFiles(project, name, format), INDEX_FILES[format]];
    return (index ? files.has(index) : files.size > 0) ? [format] : [];
  });
  return (await Promise.all(found)).flat();
}
