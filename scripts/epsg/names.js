// The entries of names.txt: the code that each name stands for, whether EPSG's, Esri's or a former one.

/** As `foldName` of src/crs/tables.ts. */
const fold = (name) =>
  name
    .replace(/^D_/, '')
    .toLowerCase()
    .replace(/[^a-z\d+]/g, '');

const KINDS = {
  datum: ['geodetic_datum', 'true'],
  geographic: ['geodetic_crs', `type = 'geographic 2D'`],
  projected: ['projected_crs', `not deprecated and coalesce(source, 'ESRI') = 'ESRI'`],
  level: ['vertical_datum', 'true'],
  vertical: ['vertical_crs', 'true'],
};
/** Which meaning of a name wins. The official name has no source. */
const SOURCES = [null, 'ESRI', 'PROJ', 'EPSG_OLD', 'ESRI_OLD', 'EPSG'];

export function nameEntries({ query }) {
  return Object.entries(KINDS).flatMap(([kind, [table, condition]]) => {
    const rows = query(`select * from (
      select t.*, replace(name, ' ensemble', '') spelling, null source from ${table} t union all
      select t.*, alt_name, source from ${table} t join alias_name a using (auth_name, code) where table_name = '${table}'
    ) where auth_name = 'EPSG' and ${condition}`);
    const meanings = new Map();
    for (const { spelling, code, source, deprecated } of rows) {
      const rank = deprecated * SOURCES.length + SOURCES.indexOf(source);
      const best = meanings.get(fold(spelling));
      if (!best || rank < best.rank) meanings.set(fold(spelling), { rank, codes: new Set([code]) });
      else if (rank === best.rank) best.codes.add(code);
    }
    // A name with two meanings of one rank has none.
    return [...meanings]
      .filter(([name, { codes }]) => name && codes.size === 1)
      .map(([name, { codes }]) => [`${kind}:${name}`, [...codes][0]]);
  });
}
