// What the page may ask for. A request holds numbers and the name of a dimension; never a path or a URL.
import { badOption, PointbinError } from '../../base/errors.ts';
import { encodePacket, type Packet } from '../cloud/packet.ts';
import type { SectionStrip } from '../cloud/strip.ts';
import type { HttpAnswer, HttpRoute } from './listen.ts';
import type { LiveCloud } from './live-cloud.ts';

const json = (value: unknown): HttpAnswer => ({ type: 'application/json', body: JSON.stringify(value) });
const binary = (packet: Packet): HttpAnswer => ({ type: 'application/octet-stream', body: encodePacket(packet) });

function wholeNumbers(query: URLSearchParams, name: string): number[] {
  const text = query.get(name) ?? '';
  if (!/^\d{1,9}(,\d{1,9}){0,63}$/.test(text)) throw badOption(`${name} must be whole numbers`);
  return text.split(',').map(Number);
}

function stripOf(query: URLSearchParams): SectionStrip {
  const [x0, y0, x1, y1, width, ...more] = (query.get('strip') ?? '').split(',').map(Number);
  if (!(Number.isFinite(x0 + y0 + x1 + y1 + width) && width > 0 && more.length === 0)) {
    throw badOption('strip must be x0,y0,x1,y1,width');
  }
  return [x0, y0, x1, y1, width];
}

export function viewerRoutes(page: string, cloud?: LiveCloud): HttpRoute {
  return async (name, query, signal) => {
    if (name === '') return { type: 'text/html; charset=utf-8', body: page };
    if (cloud && name === 'state') return json(cloud.state);
    const [, version, what] = /^(\d+)\/(node|point|section|section\.csv)$/.exec(name) ?? [];
    const service = cloud?.service(Number(version));
    if (!service) throw new PointbinError('NOT_FOUND', 'there is no such thing here');
    const value = query.get('value') ?? 'z';
    if (what === 'node') return binary(await service.node(wholeNumbers(query, 'path'), value, signal));
    if (what === 'point')
      return json(await service.point(wholeNumbers(query, 'path'), wholeNumbers(query, 'index')[0]));
    if (what === 'section') return binary(await service.section(stripOf(query), value, signal));
    return { type: 'text/csv; charset=utf-8', body: service.csv(stripOf(query), signal) };
  };
}
