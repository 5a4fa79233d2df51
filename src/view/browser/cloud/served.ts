// The points of a page that has a server.
import { decodePacket } from '../../cloud/packet.ts';
import type { CloudService } from '../../cloud/service.ts';
import type { CloudState } from '../../page-data.ts';

const POLL_MS = { building: 700, final: 2000 };
const LOST = 'The server does not answer. Run pointbin view again, and open the address that it prints.';

export interface SourceEvents {
  captions(captions: Pick<CloudState, 'subtitle' | 'notes'>): void;
  /** Called again when a sample gives way to a better one. */
  service(service: CloudService): void;
  /** Without a message when the server answers. */
  lost(message?: string): void;
}

async function get(address: string, signal?: AbortSignal): Promise<Response> {
  const response = await fetch(address, { signal }).catch(() => Promise.reject(new Error(LOST)));
  if (!response.ok) throw new Error(await response.text());
  return response;
}

function servedService({ version, facts }: CloudState): CloudService {
  const address = (what: string, query: Record<string, unknown>): string =>
    `${version}/${what}?${new URLSearchParams(query as Record<string, string>)}`;
  const packet = async (from: string, signal?: AbortSignal) =>
    decodePacket(await (await get(from, signal)).arrayBuffer());
  return {
    facts,
    node: (path, value, signal) => packet(address('node', { path, value }), signal),
    point: async (path, index) => (await get(address('point', { path, index }))).json(),
    section: (strip, value, signal) => packet(address('section', { strip, value }), signal),
    csv: (strip) => address('section.csv', { strip }),
  };
}

export async function followServer(events: SourceEvents): Promise<never> {
  for (let known: CloudState | undefined; ; ) {
    const state: CloudState | undefined = await get('state')
      .then((response) => response.json())
      .catch(() => undefined);
    events.lost(state ? undefined : LOST);
    if (state) events.captions(state);
    if (state && state.version !== known?.version) events.service(servedService(state));
    known = state ?? known;
    await new Promise((resolve) => setTimeout(resolve, known?.isFinal ? POLL_MS.final : POLL_MS.building));
  }
}
