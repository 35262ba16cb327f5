import { describe, expect, it } from 'vitest';
import { foreignOrigin, isLocal } from './access.js';

const request = (headers: Record<string, string>) =>
  new Request('http://localhost:3000/', { headers });

describe('isLocal', () => {
  it.each([
    'localhost',
    'LOCALHOST:3000',
    '127.0.0.1:4400',
    '[::1]:4400',
    'acme.localhost:3000',
    'shop.test',
  ])('takes the host %s', (host) => expect(isLocal(request({ host }), '127.0.0.1')).toBe(true));

  it.each([
    'other.example',
    'localhost.other.example',
    '127.0.0.1.other.example',
    'notlocalhost',
    '192.0.2.7:4400',
    '',
  ])('refuses the host "%s"', (host) =>
    expect(isLocal(request({ host }), '127.0.0.1')).toBe(false),
  );

  it('refuses another machine, whatever host it names', () => {
    expect(isLocal(request({ host: 'localhost' }), '::ffff:127.0.0.1')).toBe(true);
    expect(isLocal(request({ host: 'localhost' }), '192.0.2.7')).toBe(false);
    expect(isLocal(request({ 'x-forwarded-for': '127.0.0.1' }), '192.0.2.7')).toBe(false);
  });

  it.each([
    [{ 'x-forwarded-for': '::1' }, true],
    [{ forwarded: 'for="[::1]:5000";proto=http, for=127.0.0.1' }, true],
    [{ 'x-forwarded-for': '127.0.0.1, 192.0.2.7' }, false],
    [{ 'x-real-ip': '192.0.2.7' }, false],
    [{ forwarded: 'proto=https;For=192.0.2.7' }, false],
    [{ 'x-forwarded-host': 'tunnel.example' }, false],
  ])('sees through a proxy on this machine: %o', (headers, local) => {
    expect(isLocal(request(headers), '127.0.0.1')).toBe(local);
  });
});

describe('foreignOrigin', () => {
  it.each([
    [{}, undefined],
    [{ origin: 'http://localhost:3000' }, undefined],
    [{ origin: 'https://app.example', 'x-forwarded-host': 'app.example' }, undefined],
    [{ origin: 'null', 'sec-fetch-site': 'same-origin' }, undefined],
    [{ origin: 'http://localhost:3001', 'sec-fetch-site': 'same-site' }, 'http://localhost:3001'],
    [{ origin: 'null' }, 'null'],
  ])('%o gives %s', (headers, origin) => expect(foreignOrigin(request(headers))).toBe(origin));
});
