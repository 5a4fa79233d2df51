import type { IncomingMessage } from 'node:http';
import { describeStatus, httpError, Setback } from '../http/failure.ts';
import { type RequestHeaders, readBody, send } from '../http/send.ts';
import type { ByteContext } from '../options.ts';
import { isRegionName, type StoreSettings, storeSettings } from './settings.ts';
import { elementsOf } from './xml.ts';

/** What a job has learnt of its store. */
interface Session {
  readonly settings: StoreSettings;
  /** Of the buckets that are not in the usual region. */
  readonly regions: Map<string, string>;
  readonly signingKeys: Map<string, ArrayBuffer>;
}

const MOST_ERROR_BYTES = 2 ** 14;
const ANONYMOUSLY = 'or set AWS_NO_SIGN_REQUEST=YES for a public bucket';
const REMEDIES: Readonly<Record<string, string>> = {
  NoSuchBucket: 'check the name of the bucket',
  NoSuchKey: 'check the key, and end a folder with "/"',
  InvalidAccessKeyId: `check the AWS keys, ${ANONYMOUSLY}`,
  SignatureDoesNotMatch: `check the secret AWS key, ${ANONYMOUSLY}`,
  ExpiredToken: `renew the AWS keys, ${ANONYMOUSLY}`,
  RequestTimeTooSkewed: "set this machine's clock",
  InvalidObjectState: 'restore it from the archive first',
};

/** By a job's `warn`, which is the one thing that all its contexts share. */
const sessions = new WeakMap<object, Session>();

/** One GET of an s3: URL, in the bucket's own region. A refusal is thrown; a redirect is left to go on unsigned. */
export async function askStore(
  url: URL,
  range: RequestHeaders,
  context: ByteContext,
): Promise<{ reply: IncomingMessage; asked: URL }> {
  const session = sessions.get(context.warn) ?? {
    settings: storeSettings(),
    regions: new Map(),
    signingKeys: new Map(),
  };
  sessions.set(context.warn, session);
  const { settings, regions } = session;
  for (let hasMoved = false; ; hasMoved = true) {
    const region = regions.get(url.host) ?? settings.region;
    const asked = addressOf(url, settings, region);
    const reply = await send(asked, { ...(await signature(asked, region, session)), ...range }, context);
    const status = reply.statusCode as number;
    if (status < 300 || status >= 500 || [407, 408, 416, 429].includes(status)) return { reply, asked };
    // Only the code of an error is ever shown: the rest repeats keys and signatures.
    const body = Buffer.from(await readBody(reply, MOST_ERROR_BYTES)).toString();
    const home = `${reply.headers['x-amz-bucket-region'] ?? elementsOf(body, 'Region')[0] ?? region}`;
    if (home !== region && isRegionName(home) && !hasMoved) {
      regions.set(url.host, home);
      continue;
    }
    if (status < 400 && reply.headers.location) return { reply, asked };
    const code = elementsOf(body, 'Code')[0]?.match(/^[A-Za-z]{1,48}$/)?.[0];
    if (code === 'RequestTimeout') throw new Setback('the store timed out');
    const answer = `the store answers ${describeStatus(status)}${code ? ` (${code})` : ''}`;
    // A bucket that is missing is no broken tile to pass over.
    throw httpError(
      url,
      `${answer}; ${remedyFor(code, status, settings)}`,
      code === 'NoSuchBucket' ? undefined : status,
    );
  }
}

/** Amazon wants the bucket in the host's name, where its certificate allows that. Other stores take it in the path. */
export function addressOf({ host: bucket, pathname, search }: URL, { endpoint }: StoreSettings, region: string): URL {
  const amazon = `s3.${region}.amazonaws.com${region.startsWith('cn-') ? '.cn' : ''}`;
  const atAmazon = /^[a-z\d-]+$/.test(bucket) ? `https://${bucket}.${amazon}` : `https://${amazon}/${bucket}`;
  const root = endpoint ? `${endpoint.origin}${endpoint.pathname.replace(/\/$/, '')}/${bucket}` : atAmazon;
  // In a path, S3 reads a plus as a space.
  return new URL(root + (pathname.replaceAll('+', '%2B') || '/') + search);
}

async function signature(url: URL, region: string, { settings, signingKeys }: Session): Promise<RequestHeaders> {
  if (!settings.keys) return {};
  const { AwsV4Signer } = await import('aws4fetch');
  const headers: RequestHeaders = settings.paysRequests ? { 'x-amz-request-payer': 'requester' } : {};
  const signer = new AwsV4Signer({
    ...settings.keys,
    url: url.href,
    headers,
    service: 's3',
    region,
    cache: signingKeys,
  });
  return Object.fromEntries((await signer.sign()).headers);
}

function remedyFor(code: string | undefined, status: number, { keys, needsLogin }: StoreSettings): string {
  if (code && Object.hasOwn(REMEDIES, code)) return REMEDIES[code];
  if (status !== 403 && status !== 401) return 'check the name, AWS_REGION and AWS_ENDPOINT_URL';
  if (needsLogin) return 'the AWS profile has no keys of its own, so set them with "aws configure export-credentials"';
  if (!keys) return 'no AWS keys were found, so set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE';
  return 'check the name, and that the AWS keys may read it; a bucket may also need AWS_REQUEST_PAYER=requester';
}
