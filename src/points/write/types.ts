import type { FieldType } from '../records/layout.ts';
import type { Schema } from './schema.ts';

/** The type that all inputs store a dimension in, if its values are what is stored; else a double. */
export function storedType(name: string, { layouts, changed }: Schema): FieldType {
  const fields = layouts.map((layout) => layout.fields.find((field) => field.name === name));
  const type = fields[0]?.type;
  const isBare = fields.every(
    (field) => field?.type === type && (field?.scale ?? field?.offset ?? field?.noData) === undefined,
  );
  return type && isBare && !changed.includes(name) ? type : 'float64';
}
