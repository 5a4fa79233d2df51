// The files of this folder, but for reduce.ts, captions.ts and band-style.ts, also run in the page of `pointbin view`.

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

export function colourFrom([red, green, blue]: readonly number[]): Colour {
  return (red << 16) | (green << 8) | blue;
}

export function rampOf(anchors: readonly Colour[]): Uint32Array {
  return Uint32Array.from({ length: RAMP_STEPS }, (_, step) => {
    const at = (step / (RAMP_STEPS - 1)) * (anchors.length - 1);
    const below = Math.min(Math.floor(at), anchors.length - 2);
    return mix(anchors[below], anchors[below + 1], at - below);
  });
}

const hex = (colours: string): Colour[] => colours.split(' ').map((colour) => Number.parseInt(colour, 16));

/** Evenly spaced colours. All but the diverging change in lightness one way, so they also read in grey. */
export const NAMED_RAMPS: Readonly<Record<string, readonly Colour[]>> = {
  // Equal steps along a path in OKLab. It starts light enough for a hillshade to show.
  elevation: hex('295171 126679 007a79 258c70 549a62 82a454 acad53 d0b565 ebc288 fcd3b1 ffe9d9'),
  // These four are by Stéfan van der Walt and Nathaniel Smith (CC0).
  viridis: hex('440154 482475 414487 355f8d 2a788e 21918c 22a884 44bf70 7ad151 bddf26 fde725'),
  magma: hex('000004 140e36 3b0f70 641a80 8c2981 b73779 de4968 f7705c fe9f6d fecf92 fcfdbf'),
  inferno: hex('000004 160b39 420a68 6a176e 932667 bc3754 dd513a f37819 fca50a f6d746 fcffa4'),
  plasma: hex('0d0887 41049d 6a00a8 8f0da4 b12a90 cc4778 e16462 f2844b fca636 fcce25 f0f921'),
  grey: hex('000000 ffffff'),
  greens: hex('f3f9ee b9dfae 6ab872 25833f 06431f'),
  blues: hex('f1f7fd b0d2ec 5fa3d6 226bb0 0a306b'),
  reds: hex('fef3ee fbb59a f0684a c11f1e 650812'),
  // Loss is red and gain is blue. The middle is darker than the paper that shows through a null.
  diverging: hex('7a1220 c5443b ee9b7c f0eeea 8dbbdb 3a7cb8 143d73'),
};
