/** What the searches for noise say of a point. Any other gets 0. */
export const LOW_NOISE = 1;
export const HIGH_NOISE = 2;
