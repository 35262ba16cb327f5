import { expect, test } from 'vitest';
import { credentialsIn, maskRow } from './mask-rows.js';
import { MASK, Secrets } from './secrets.js';

const KEY = '7c1e9a40b6d25f83e0a4';

function knowing(...values: string[]): Secrets {
  const secrets = new Secrets();
  for (const value of values) secrets.add(value);
  return secrets;
}

test('a short secret is masked as a word of its own, and never inside another', () => {
  const secrets = knowing('root', 'password', 'Tr0ub4dor&3');
  for (const text of ['Uprooted roots', 'rootéd', 'Forgotten passwords'])
    expect(secrets.redact(text)).toBe(text);
  for (const text of ['is *.', 'pw=*&', 'a%20*', 'a%253D*', '"a\\n*"', '密码是*', 'x_*'])
    expect(secrets.redact(text.replace('*', 'root'))).toBe(text.replace('*', MASK));
  expect(secrets.redact('xTr0ub4dor%263x')).toBe(`x${MASK}x`);
});

test.each([
  ['http://ines:*@localhost:3000/a', 'p@ss'],
  ['Go to /rss?user=4&key=*.', KEY],
  ['/cb#access_token=*&type=bearer', 'abc'],
  ['/in?next=/a?apiKey=*', 'abc'],
  ['/a?user%5Bpassword%5D=*', 'abc'],
  ['/file?X-Amz-Signature=*', KEY],
  ['/accounts/reset/MQ/*/', `c3x-${KEY}`],
  ['hash: *', `$2b$10$${KEY}${KEY}`],
  ['*', `pbkdf2_sha256$600000$${KEY}$${KEY}=`],
  ['Bearer *', `eyJhbGciOiJIUzI1.eyJzdWIiOiIx.${KEY}`],
])('%s is masked', (text, credential) => {
  expect(knowing().mask(text.replace('*', () => credential))).toBe(text.replace('*', MASK));
});

test.each([
  'http://localhost:3000/users/ines@example.com',
  '/issues?key=PROJ-12&code=DE&sort_key=created_at',
  `/commits/${KEY}`,
  '/invites/0b9e7a52-3c1d-4f6e-8a2b-5d4c3e2f1a09',
  '/feed/top-10-posts-of-2026',
  '/join?token=${seed.invite.token}',
])('%s stays', (text) => {
  expect(knowing().mask(text)).toBe(text);
});

test('a row is shown without its credentials, and keeps them', () => {
  const plain = { id: 4, key: 'site_name', token_count: '12', password_changed_at: new Date(0) };
  const row = {
    ...plain,
    encrypted_password: 'password',
    salt: Buffer.from('ab'),
    resetToken: KEY,
    prefs: { api_key: 'k', theme: 'dark' },
    setting: { name: 'smtpPassword', value: 'x' },
  };
  expect(maskRow(row)).toEqual({
    ...plain,
    encrypted_password: MASK,
    salt: MASK,
    resetToken: MASK,
    prefs: { api_key: MASK, theme: 'dark' },
    setting: { name: 'smtpPassword', value: MASK },
  });
  expect(credentialsIn(row)).toEqual([KEY]);
});
