import type { Database, SqlJsStatic } from 'sql.js';

let engine: Promise<SqlJsStatic> | undefined;

/** Runs `use` on a database in memory: a copy of `bytes`, or an empty one. */
export async function withDatabase<T>(bytes: Uint8Array | undefined, use: (database: Database) => T): Promise<T> {
  engine ??= import('sql.js').then(({ default: start }) => start());
  const database = new (await engine).Database(bytes);
  try {
    return use(database);
  } finally {
    database.close();
  }
}

export function sqlName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}
