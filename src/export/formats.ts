import { counted } from '../support/wording.js';

export const EXPORT_FORMATS = ['shots', 'guide', 'clickthrough'] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** The file that a reader opens. Shots have none. */
export const INDEX_FILES: Partial<Record<ExportFormat, string>> = {
  guide: 'index.md',
  clickthrough: 'index.html',
};

/** Stands in each index, so that one that somebody else wrote is never replaced. */
export const SIGNATURE = 'Written by showrunner export';

/** The content of each file of an export, by its name. */
export type Files = Map<string, Buffer | string>;

export interface Published {
  /** The full path of every file of the export. */
  files: string[];
  /** Those of them that are new or differ from before. */
  changed: string[];
}

export function summaryOf({ files, changed }: Published): string {
  return `${counted(files.length, 'file')}, ${changed.length || 'none'} of them new or changed`;
}
