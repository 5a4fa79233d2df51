export const SHAPE_DIMENSIONS = ['normal_x', 'normal_y', 'normal_z', 'curvature', 'linearity', 'planarity'] as const;

export type ShapeDimension = (typeof SHAPE_DIMENSIONS)[number];
