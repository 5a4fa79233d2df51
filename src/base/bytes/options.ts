import type { Warn } from '../errors.ts';
import { type Checked, option } from '../options/table.ts';
import { numberIn, repeated, TEXT, wholeFrom } from '../options/types.ts';

export const HTTP_OPTIONS = {
  header: option('HEADER', repeated(TEXT), 'an HTTP request header, "Name: value"; may be repeated'),
  timeout: option('SECONDS', numberIn(1e-3, 86_400), 'HTTP: give a request up after this silence (default 15)'),
  retries: option('N', wholeFrom(0), 'HTTP: repeat a failed request this often (default 5)'),
};

/** What reading bytes needs of a job. */
export interface ByteContext {
  readonly options: Checked<typeof HTTP_OPTIONS> & { readonly ignoreBroken?: boolean };
  readonly warn: Warn;
  readonly signal?: AbortSignal;
  /** The folder for temporary files. */
  readonly tmp: string;
}
