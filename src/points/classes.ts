// The ASPRS classes that pointbin gives or looks for.

export const NEVER_CLASSIFIED = 0;
export const UNCLASSIFIED = 1;
export const GROUND = 2;
export const LOW_NOISE = 7;
export const WATER = 9;
export const HIGH_NOISE = 18;
