// @ts-check
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import { compile } from './compile.js';
import { built, root } from './setup/run.js';

await compile();
/** @type {typeof import('../src/demo/json-schema.js')} */
const { demoJsonSchema } = await import(built('demo/json-schema.js'));

// It is committed, since an install from git with scripts blocked could not generate it.
const filepath = path.join(root, 'schema', 'demo.schema.json');
const options = { ...(await resolveConfig(filepath)), filepath };
mkdirSync(path.dirname(filepath), { recursive: true });
writeFileSync(filepath, await format(JSON.stringify(demoJsonSchema()), options));
