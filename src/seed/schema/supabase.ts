import type { Table } from '../../database/catalog/table.js';
import type { Cells } from '../runner/member.js';

/** What Supabase's server writes for a user who signed up by email. It cannot read a null token. */
const SIGNED_UP: Record<string, string> = {
  instance_id: '00000000-0000-0000-0000-000000000000',
  aud: 'authenticated',
  role: 'authenticated',
  raw_app_meta_data: '{"provider": "email", "providers": ["email"]}',
  raw_user_meta_data: '{}',
};
const TOKEN = /^(\w+_token(_new|_current)?|email_change|phone_change)$/;

export function isSupabaseUsers({ schema, name, columns }: Table): boolean {
  return (
    schema === 'auth' && name === 'users' && columns.some((c) => c.name === 'confirmation_token')
  );
}

/** Gives a row of Supabase's `auth.users` what it needs to sign in, unless the script has. */
export function fillSupabaseUser(cells: Cells, table: Table, time: number): void {
  if (!isSupabaseUsers(table)) return;
  for (const column of table.columns) {
    if (cells.has(column) || column.default || column.generated) continue;
    let value = TOKEN.test(column.name) ? '' : SIGNED_UP[column.name];
    if (column.name === 'email_confirmed_at') value = new Date(time).toISOString();
    if (value !== undefined) cells.set(column, value);
  }
}
