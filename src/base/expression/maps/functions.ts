// The operators and functions of r.mapcalc, each made of kernels.
import {
  ANY_NUMBER,
  arithmetic,
  byKernel,
  comparison,
  dividing,
  folded,
  ifPositive,
  inDouble,
  inWidest,
  keepingNull,
  logical,
  type MapFunction,
  mapFunction,
  ONE_UNIT,
  ofList,
  sameType,
  settling,
  times,
  WHOLE_ONLY,
} from './shapes.ts';
import { type StepList, widestType } from './values.ts';

const RADIANS = Math.PI / 180;
const DEGREES = 180 / Math.PI;

const choose: MapFunction['make'] = (list, [{ step: test }, ...choices]) => {
  const type = widestType(choices);
  const [first = list.constant(1), zero = list.constant(0), negative] = choices.map((one) => list.widened(one, type));
  const signed =
    negative === undefined ? first : list.apply('if', list.apply('lt', test, list.constant(0)), negative, first);
  return { step: list.apply('keepNull', list.apply('if', test, signed, zero), test, test), type };
};

/** To the nearest of `start + size * i`. Halves go up. */
const round: MapFunction['make'] = (list, [x, ...lattice]) => {
  const [size = list.constant(1), start = list.constant(0)] = lattice.map(({ step }) => step);
  const steps = list.apply('divide', list.apply('subtract', x.step, start), size);
  const nearest = list.apply('floor', list.apply('add', steps, list.constant(0.5)));
  return list.stored(list.apply('add', list.apply('multiply', nearest, size), start), widestType(lattice));
};

/** Integers come from the first 32 bits of the draw, as in GRASS. */
const rand: MapFunction['make'] = (list, args, draw) => {
  const type = widestType(args);
  const [a, b] = args.map((arg) => list.widened(arg, type));
  const low = list.apply('min', a, b);
  const span = list.apply('subtract', list.apply('max', a, b), low);
  if (type !== 'int32')
    return list.stored(list.apply('add', low, list.apply('multiply', draw(), list.stored(span, type).step)), type);
  const within = list.apply('remainder', list.apply('floor', times(list, draw(), 2 ** 32)), span);
  return { step: list.apply('if', span, list.apply('add', low, within), low), type };
};

/** The direction of x, y, from 0 up to 360. */
function bearing(list: StepList, x: number, y: number): number {
  const angle = times(list, list.apply('atan2', y, x), DEGREES);
  return list.apply(
    'if',
    list.apply('lt', angle, list.constant(0)),
    list.apply('add', angle, list.constant(360)),
    angle,
  );
}

function pairedUp([x, ...rest]: number[]): number[] {
  return [x, ...rest.slice(0, rest.length / 2).flatMap((cornerX, at) => [cornerX, rest[rest.length / 2 + at]])];
}

const each = <Name extends string>(
  names: readonly Name[],
  make: (name: Name) => MapFunction,
): Record<string, MapFunction> => Object.fromEntries(names.map((name) => [name, make(name)]));

export const MAP_FUNCTIONS: ReadonlyMap<string, MapFunction> = new Map(
  Object.entries({
    add: folded(ANY_NUMBER, arithmetic('add'), ONE_UNIT),
    sub: folded(2, arithmetic('subtract'), ONE_UNIT),
    mul: folded(ANY_NUMBER, arithmetic('multiply', 'multiplyWhole')),
    div: folded(2, dividing('divide')),
    mod: folded(2, dividing('remainder')),
    pow: folded(2, arithmetic('pow', 'powWhole')),
    neg: sameType('negate'),
    ...each(['abs', 'ceil', 'floor'], sameType),
    ...each(['eq', 'ne', 'gt', 'ge', 'lt', 'le'], comparison),
    ...each(['and', 'or'], (kernel) => logical(keepingNull(kernel))),
    and2: logical(settling(0)),
    or2: logical(settling(1)),
    not: inWidest(
      1,
      (list, [x], type) => ({ step: list.apply('keepNull', list.apply('not', x), x, x), type }),
      WHOLE_ONLY,
    ),
    ...each(['bitand', 'bitor', 'xor'], (kernel) => folded(ANY_NUMBER, keepingNull(kernel), WHOLE_ONLY)),
    ...each(['shiftl', 'shiftr', 'shiftru'], (kernel) => folded(2, keepingNull(kernel), WHOLE_ONLY)),
    bitnot: inWidest(
      1,
      (list, [x], type) => ({ step: keepingNull('xor')(list, x, list.constant(-1), type), type }),
      WHOLE_ONLY,
    ),
    if: mapFunction([1, 4], choose, { sameUnitFrom: 1 }),
    isnull: mapFunction(1, (list, [x]) => ({ step: list.apply('isnan', x.step), type: 'int32' })),
    null: mapFunction(0, (list) => ({ step: list.constant(Number.NaN), type: 'int32' })),
    eval: mapFunction(ANY_NUMBER, (_, args) => args[args.length - 1]),
    int: mapFunction(1, (list, [x]) => list.stored(x.step, 'int32'), ONE_UNIT),
    float: mapFunction(1, (list, [x]) => list.stored(x.step, 'float32'), ONE_UNIT),
    double: inDouble(1, (_, [x]) => x, ONE_UNIT),
    round: mapFunction([1, 3], round, ONE_UNIT),
    rand: mapFunction(2, rand),
    ...each(['min', 'max'], (kernel) => folded(ANY_NUMBER, byKernel(kernel), ONE_UNIT)),
    nmin: folded(ANY_NUMBER, byKernel('minOfKnown'), ONE_UNIT),
    nmax: folded(ANY_NUMBER, byKernel('maxOfKnown'), ONE_UNIT),
    ...each(['median', 'mode'], (kernel) => ofList(kernel, false)),
    nmedian: ofList('median', true),
    nmode: ofList('mode', true),
    sqrt: inDouble(1, (list, [x]) => list.apply('sqrt', x)),
    exp: inDouble([1, 2], (list, args) => list.apply(args.length > 1 ? 'pow' : 'exp', ...args)),
    log: inDouble([1, 2], (list, args) =>
      args.map((x) => list.apply('log', ifPositive(list, x))).reduce((x, base) => list.apply('divide', x, base)),
    ),
    ...each(['sin', 'cos', 'tan'], (kernel) => inDouble(1, (list, [x]) => list.apply(kernel, times(list, x, RADIANS)))),
    ...each(['asin', 'acos'], (kernel) => inDouble(1, (list, [x]) => times(list, list.apply(kernel, x), DEGREES))),
    atan: inDouble([1, 2], (list, [x, y]) =>
      y === undefined ? times(list, list.apply('atan', x), DEGREES) : bearing(list, x, y),
    ),
    graph: inDouble([3, Infinity], (list, args) => list.add({ kernel: 'graph', args }), { takesPairs: true }),
    graph2: inDouble([3, Infinity], (list, args) => list.add({ kernel: 'graph', args: pairedUp(args) }), {
      takesPairs: true,
    }),
  }),
);
