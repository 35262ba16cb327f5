import { pbkdf2Sync } from 'node:crypto';
import postgres from 'postgres';
import { startDjango, type Django } from '../../test/apps/django.js';

export const ADMIN = { username: 'admin', password: 'bench-only' };

/** Django's admin with a superuser and 150 others to list. */
export async function startAdmin(): Promise<Django> {
  const django = await startDjango();
  const sql = postgres(django.databaseUrl, { max: 1 });
  const hash = pbkdf2Sync(ADMIN.password, 'salt', 1, 32, 'sha256').toString('base64');
  await sql`
    insert into auth_user (username, password, is_superuser, is_staff, is_active, first_name, last_name, email, date_joined)
    select case n when 0 then ${ADMIN.username} else 'member' || n end, ${`pbkdf2_sha256$1$salt$${hash}`},
      n = 0, n = 0, true, '', '', 'member' || n || '@example.com', now()
    from generate_series(0, 150) as n`;
  await sql.end();
  return django;
}
