/** One fact about a region, as each of g.region's formats has it. */
export interface ReportLine {
  /** Undefined leaves the line out of that format. */
  readonly plain?: readonly [label: string, text: string];
  readonly shell?: readonly [key: string, text: string];
  readonly json?: readonly [key: string, value: number | string];
}

/** A number that the shell and JSON formats know by the same key. */
export function numberLine(key: string, value: number, shell: string, plain?: ReportLine['plain']): ReportLine {
  return { plain, shell: [key, shell], json: [key, value] };
}
