// The dimensions of an EPT, as Entwine and PDAL name and store them.
import { AXES } from '../../dimensions.ts';
import { fieldsOfFormat } from '../../las/write/format.ts';
import type { LasPlan } from '../../las/write/plan.ts';
import { FIELD_SIZES, type Field, type RecordLayout } from '../../records/layout.ts';
import { packedLayout } from '../../records/pack.ts';

/** The other standard names only change to PascalCase. */
const OWN_NAMES: Readonly<Record<string, string>> = {
  scan_direction: 'ScanDirectionFlag',
  scanner_channel: 'ScanChannel',
  scan_angle: 'ScanAngleRank',
  nir: 'Infrared',
};

/** EPT has no parts of bytes and no value for "none", and its readers scale only the coordinates. */
function plainField({ name, type, scale, offset, noData }: Field): Omit<Field, 'at'> {
  // PDAL 2.10 rounds a coordinate to whole units if its steps are stored as integers.
  if (AXES.includes(name)) return { name, type: 'float64', scale, offset };
  if (name === 'scan_angle') return { name, type: 'float32' };
  return { name, type: (scale ?? offset ?? noData) === undefined ? type : 'float64' };
}

/** The records of binary and zstandard tiles. */
export function plainLayout({ fields }: RecordLayout): RecordLayout {
  return packedLayout(fields.map(plainField));
}

export function eptSchema({ pointFormat, layout }: LasPlan, isLas: boolean): object[] {
  const standard = fieldsOfFormat(pointFormat).length;
  const pascalCase = (name: string): string => name.replace(/(?:^|_)(.)/g, (_, letter) => letter.toUpperCase());
  const fields = layout.fields.map((field) => (isLas && AXES.includes(field.name) ? field : plainField(field)));
  return fields.map(({ name, type, scale, offset }, at) => ({
    name: at < standard ? (OWN_NAMES[name] ?? pascalCase(name)) : name,
    type: type.startsWith('float') ? 'float' : type.startsWith('u') ? 'unsigned' : 'signed',
    size: FIELD_SIZES[type],
    scale,
    offset,
  }));
}
