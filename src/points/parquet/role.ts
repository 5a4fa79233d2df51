import type { ByteSource } from '../../base/bytes/byte-source.ts';
import { readFooter } from './open.ts';

/** Whether a Parquet file is a table of points, as against features such as a tile index. Closes `bytes`. */
export async function holdsPoints(bytes: ByteSource): Promise<boolean> {
  try {
    const { key_value_metadata: entries } = await readFooter(bytes);
    const geo = JSON.parse(entries?.find(({ key }) => key === 'geo')?.value ?? 'null');
    const types: string[] = geo?.columns[geo.primary_column].geometry_types ?? [];
    return !geo || (types.length > 0 && types.every((type) => type.startsWith('Point')));
  } catch {
    // The reader of points says best what is wrong with it.
    return true;
  } finally {
    await bytes.close();
  }
}
