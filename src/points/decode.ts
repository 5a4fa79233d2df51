import type { Decoded, DecodeRequest, Decoder, Part } from './source.ts';

const DECODERS: Record<string, () => Promise<Decoder<never>>> = {
  records: async () => (await import('./records/parts.ts')).createRecordsDecoder(),
  laz: async () => (await import('./laz/decode.ts')).createLazDecoder(),
  blocks: async () => (await import('./records/blocks.ts')).createBlocksDecoder(),
  zstandard: async () => (await import('./ept/zstandard.ts')).createZstandardDecoder(),
  npy: async () => (await import('./npy/decode.ts')).createNpyDecoder(),
  text: async () => (await import('./text/decode.ts')).createTextDecoder(),
  held: async () => (await import('./held/decode.ts')).createHeldDecoder(),
  columns: async () => (await import('./columns/open.ts')).createColumnsDecoder(),
};

/** A decoder for parts of any format, which loads each format's own when it first meets it. */
export function createDecoder(): (part: Part, request: DecodeRequest) => Promise<Decoded> {
  const loaded = new Map<string, Decoder<never>>();
  return async (part, request) => {
    const decoder = loaded.get(part.decoder) ?? (await DECODERS[part.decoder]());
    loaded.set(part.decoder, decoder);
    return decoder(part as never, request);
  };
}
