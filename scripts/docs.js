// @ts-check
import { writeFile } from 'node:fs/promises';
import { compile } from './compile.js';
import { referencePages } from './reference.js';

await compile();
for (const [file, text] of await referencePages()) await writeFile(file, text);
