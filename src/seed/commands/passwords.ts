import { pbkdf2 } from 'node:crypto';
import { promisify } from 'node:util';
import { throwIfCancelled } from '../../support/errors.js';
import { howToSet } from '../../support/wording.js';
import type { Diagnostics } from '../language/diagnostics.js';
import type { Hash } from '../language/expand.js';
import type { HashScheme } from '../language/syntax.js';

/** Fixed, so that a script gives the same rows on every run. These accounts are for demos. */
const SALT = Buffer.from('showrunner demos');
const PBKDF2_ITERATIONS = 260_000;
const BCRYPT_MOST_BYTES = 72;

/** Each hash names its own costs, so an app accepts it whatever costs the app would choose. */
const HASHERS: Record<HashScheme, (password: string) => Promise<string>> = {
  async bcrypt(password) {
    const { bcrypt } = await import('hash-wasm');
    return bcrypt({ password, salt: SALT, costFactor: 10 });
  },
  async argon2(password) {
    const { argon2id } = await import('hash-wasm');
    const costs = { memorySize: 19_456, iterations: 2, parallelism: 1, hashLength: 32 };
    return argon2id({ password, salt: SALT, ...costs, outputType: 'encoded' });
  },
  async pbkdf2(password) {
    const salt = SALT.toString('hex');
    const key = await promisify(pbkdf2)(password, salt, PBKDF2_ITERATIONS, 32, 'sha256');
    return `pbkdf2_sha256$${PBKDF2_ITERATIONS}$${salt}$${key.toString('base64')}`;
  },
};

/** The password, unless something is wrong with it. No message shows any of it. */
function passwordOf(hash: Hash, diagnostics: Diagnostics): string | undefined {
  const { scheme, password } = hash;
  const refuse = (problem: string): undefined => diagnostics.error(hash, problem);
  if (password.kind === 'variable' && !password.name.startsWith('DEMO_')) {
    return refuse('a script may read only variables whose names start with DEMO_.');
  }
  if (password.kind === 'string' && /^\$\{env\.\w+\}$/.test(password.text)) {
    return refuse(`to read the variable, write ${scheme}(${password.text.slice(2, -1)}).`);
  }
  const text = password.kind === 'string' ? password.text : process.env[password.name];
  if (text === undefined && password.kind === 'variable') {
    return refuse(`this variable is not set. ${howToSet(password.name)}`);
  }
  if (!text) return refuse('the password is empty.');
  if (scheme === 'bcrypt' && Buffer.byteLength(text) > BCRYPT_MOST_BYTES) {
    return refuse(`bcrypt takes passwords of up to ${BCRYPT_MOST_BYTES} bytes.`);
  }
  return text;
}

/** Works out every `bcrypt("…")` and its kin, each distinct one once. */
export async function hashPasswords(
  hashes: Hash[],
  diagnostics: Diagnostics,
  signal?: AbortSignal,
): Promise<void> {
  const known = new Map<string, string>();
  for (const hash of hashes) {
    const password = passwordOf(hash, diagnostics);
    if (password === undefined || diagnostics.failed) continue;
    throwIfCancelled(signal);
    const key = `${hash.scheme}:${password}`;
    hash.hashed = known.get(key) ?? (await HASHERS[hash.scheme](password));
    known.set(key, hash.hashed);
  }
}
