import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import postgres from 'postgres';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { makeProject, removeProjects, runCli } from '../support/cli.js';
import { refOf, startAgent } from '../support/mcp.js';
import { countColour, probe } from '../video/frames.js';
import { startDjango, type Django } from './django.js';

const env = { DEMO_PASSWORD: 'harbour lights 42' };
const SEED = `
delete_auth_user {username: "ines" cascade: true}
delete_auth_user {username: "kwame" cascade: true}

alter_clock {D: -30} [09:15]
add_auth_user {as: ines username: "ines" first_name: "Inês" last_name: "Costa"
  email: "ines@example.com" password: pbkdf2("${env.DEMO_PASSWORD}")
  is_superuser: true is_staff: true is_active: true}

alter_clock {D: 18} [14:40]
add_auth_user {as: kwame username: "kwame" first_name: "Kwame" last_name: ""
  email: "kwame@example.com" password: "!"
  is_superuser: false is_staff: false is_active: true}
`;

let django: Django;
let sql: postgres.Sql;
beforeAll(async () => {
  django = await startDjango();
  sql = postgres(django.databaseUrl, { max: 1 });
});
afterAll(async () => {
  await sql.end();
  await django.stop();
  removeProjects();
});

const users = () =>
  sql`select username, last_name, is_staff, date_joined from auth_user order by date_joined`;

/** Four frames a second, at a quarter of the video's width. */
function sampleFrames(video: string): Buffer[] {
  const args = [
    '-v',
    'error',
    '-i',
    video,
    '-vf',
    'fps=4,scale=480:270',
    '-pix_fmt',
    'rgb24',
    '-f',
    'rawvideo',
    '-',
  ];
  const all = execFileSync('ffmpeg', args, { maxBuffer: 2 ** 30 });
  const size = 480 * 270 * 3;
  return Array.from({ length: all.length / size }, (_, at) =>
    all.subarray(at * size, (at + 1) * size),
  );
}

test(
  "an agent seeds, directs, saves, checks and records a demo of Django's admin",
  { timeout: 400_000 },
  async () => {
    // The frames are judged by the plain look's colours.
    const dir = makeProject({ 'showrunner.config.json': '{"video": {"look": "plain"}}' });
    const flags = [
      '--project',
      dir,
      '--base-url',
      django.url,
      '--database-url',
      django.databaseUrl,
    ];
    const agent = await startAgent(flags, env);

    expect(await agent.ok('seed_describe', { table: 'auth_user' })).toContain('date_joined');
    await agent.ok('seed_run', { script: SEED, now: '2026-03-02T10:00:00Z', save_as: 'staff' });
    const seeded = [
      {
        username: 'ines',
        last_name: 'Costa',
        is_staff: true,
        date_joined: new Date('2026-01-31T09:15:00Z'),
      },
      {
        username: 'kwame',
        last_name: '',
        is_staff: false,
        date_joined: new Date('2026-02-18T14:40:00Z'),
      },
    ];
    expect(await users()).toEqual(seeded);

    const login = await agent.ok('demo_start', {
      start_at: '/admin/',
      title: 'Promote a colleague',
    });
    const home = await agent.ok('browser_steps', {
      off_camera: true,
      steps: [
        { fill: { target: refOf(login, /textbox "Username/), text: 'ines' } },
        { fill: { target: refOf(login, /textbox "Password/), text: '${env.DEMO_PASSWORD}' } },
        { click: refOf(login, /button "Log in"/) },
      ],
    });
    await agent.ok('browser_subtitle', { text: 'Kwame joins the staff today.' });
    const list = await agent.ok('browser_click', { target: refOf(home, /link "Users"/) });
    await agent.ok('browser_highlight', { target: refOf(list, /link "kwame"/) });
    await agent.ok('browser_click', { target: refOf(list, /link "kwame"/) });
    const form = await agent.ok('browser_snapshot');
    await agent.ok('browser_steps', {
      steps: [
        { highlight: null },
        { subtitle: 'Complete his name, and let him into the admin.' },
        { type: { target: refOf(form, /textbox "Last name/), text: 'Mensah' } },
        { check: refOf(form, /checkbox "Staff status/) },
        { click: refOf(form, /button "Save"/) },
        { expect: { text: 'was changed successfully' } },
        {
          expect: {
            sql: 'select is_staff from auth_user where id = ${seed.kwame.id}',
            equals: true,
          },
        },
      ],
    });
    await agent.ok('demo_save', { name: 'promote' });
    const promoted = [seeded[0], { ...seeded[1], last_name: 'Mensah', is_staff: true }];
    expect(await users()).toEqual(promoted);
    const file = readFileSync(path.join(dir, 'demos/promote.yaml'), 'utf8');
    expect(file + readFileSync(path.join(dir, 'demos/seeds/staff.dgen'), 'utf8')).not.toMatch(
      /\bref:|nth|harbour/,
    );

    // The seed takes the edit back, so only the new process can have made it again.
    await runCli(['seed', 'staff', '--now', '2026-03-02T10:00:00Z', ...flags], { env });
    expect(await users()).toEqual(seeded);
    expect(await runCli(['check', 'promote', ...flags], { env })).toMatchObject({ code: 0 });
    expect(await users()).toEqual(promoted);

    const recorded = await agent.finish('demo_record', { name: 'promote' });
    await agent.close();
    const video = path.join(dir, '.showrunner/videos/promote.mp4');
    expect(recorded).toMatchObject({ isError: false, text: expect.stringContaining(video) });
    expect(probe(video).video).toMatchObject({
      codec_name: 'h264',
      width: 1920,
      height: 1080,
      avg_frame_rate: '60/1',
    });

    const frames = sampleFrames(video);
    const showing = (colour: [number, number, number], pixels: number, tolerance: number) =>
      frames.map((frame) => countColour(frame, colour, tolerance) > pixels);
    // Django's header, from the first frame on: no sign-in page, and no white flash between pages.
    const header = showing([65, 118, 144], 5000, 10);
    expect(header[0]).toBe(true);
    expect(header.at(-1)).toBe(true);
    const success = showing([221, 255, 221], 2000, 10);
    expect([success[0], success.at(-1)]).toEqual([false, true]);
    const ring = showing([244, 63, 78], 10, 70);
    expect([ring[0], ring.includes(true)]).toEqual([false, true]);
    const subtitle = showing([255, 223, 82], 30, 60);
    expect([subtitle[0], subtitle.at(-1)]).toEqual([false, true]);
  },
);
