import type { Kernel } from './kernel.ts';
import { LIST_KERNELS } from './lists.ts';
import { LOGIC_KERNELS } from './logic.ts';
import { RANDOM_KERNELS } from './random.ts';
import { REAL_KERNELS } from './real.ts';
import { WHOLE_KERNELS } from './whole.ts';

const ALL = { ...REAL_KERNELS, ...WHOLE_KERNELS, ...LOGIC_KERNELS, ...LIST_KERNELS, ...RANDOM_KERNELS };

export type KernelName = keyof typeof ALL;

export const KERNELS: Readonly<Record<KernelName, Kernel>> = ALL;
