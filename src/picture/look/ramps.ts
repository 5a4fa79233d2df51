// The files of this folder, but for reduce.ts and captions.ts, also run in the page of `pointbin view`.

/** A colour as 0xRRGGBB. */
export type Colour = number;

export const RAMP_STEPS = 256;

export function mix(from: Colour, to: Colour, share: number): Colour {
  let mixed = 0;
  for (let shift = 0; shift < 24; shift += 8) {
    const start = (from >> shift) & 255;
    mixed |= Math.round(start + (((to >> shift) & 255) - start) * share) << shift;
  }
  return mixed;
}

export function ramp(...anchors: Colour[]): Uint32Array {
  return Uint32Array.from({ length: RAMP_STEPS }, (_, step) => {
    const at = (step / (RAMP_STEPS - 1)) * (anchors.length - 1);
    const below = Math.min(Math.floor(at), anchors.length - 2);
    return mix(anchors[below], anchors[below + 1], at - below);
  });
}

/** Both rise in lightness all the way, by steps that look equal, so they also read in grey and to the colour-blind. */
export const RAMPS = {
  /** Equal steps along a path in OKLab. It starts light enough for a hillshade to show. */
  elevation: ramp(
    0x295171,
    0x126679,
    0x007a79,
    0x258c70,
    0x549a62,
    0x82a454,
    0xacad53,
    0xd0b565,
    0xebc288,
    0xfcd3b1,
    0xffe9d9,
  ),
  /** Viridis, by Stéfan van der Walt and Nathaniel Smith (CC0). */
  quantity: ramp(
    0x440154,
    0x482475,
    0x414487,
    0x355f8d,
    0x2a788e,
    0x21918c,
    0x22a884,
    0x44bf70,
    0x7ad151,
    0xbddf26,
    0xfde725,
  ),
} as const;
