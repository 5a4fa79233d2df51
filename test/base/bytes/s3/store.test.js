// What a real store does is in test/interop/s3.test.js.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { resolveLocation } from '../../../../src/base/bytes/location.ts';
import { addressOf } from '../../../../src/base/bytes/s3/request.ts';
import { storeSettings } from '../../../../src/base/bytes/s3/settings.ts';
import { binPoints } from '../../../../src/index.ts';
import { expandInputs } from '../../../../src/points/inputs/expand.ts';
import { writeFile } from '../../../support/clouds.js';
import { sample } from '../../../support/helpers.js';
import { withEnvironment } from '../../../support/proxy.js';
import { serve } from '../../../support/server.js';

const LAS = readFileSync(sample('format1.las'));
const KEYS = { AWS_ACCESS_KEY_ID: 'hidden-id', AWS_SECRET_ACCESS_KEY: 'hidden-key', AWS_SESSION_TOKEN: 'hidden-token' };
const answer = (response, status, headers, body) => Boolean(response.writeHead(status, headers).end(body));

async function store(files, meddle) {
  const server = await serve(files, meddle);
  withEnvironment({ ...KEYS, AWS_ENDPOINT_URL: server.url });
  return server;
}

/** Lists `keys` two to a page, and has the ept.json files among them. */
function listing(keys) {
  const files = Object.fromEntries(
    keys.filter((key) => key.endsWith('ept.json')).map((key) => [`b/${key}`, '"schema"']),
  );
  return store(files, ({ url }, response) => {
    if (!url.includes('list-type')) return false;
    const {
      prefix = '',
      delimiter,
      'continuation-token': from = 0,
    } = Object.fromEntries(new URLSearchParams(url.split('?')[1]));
    const cut = (key) => (delimiter && key.slice(0, key.indexOf('/', prefix.length) + 1)) || key;
    const names = [...new Set(keys.filter((key) => key.startsWith(prefix)).map(cut))];
    const items = names.slice(Number(from), Number(from) + 2).map((name) => {
      const text = name.replace('&', '&amp;');
      return name.endsWith('/')
        ? `<CommonPrefixes><Prefix>${text}</Prefix></CommonPrefixes>`
        : `<Contents><Key>${text}</Key></Contents>`;
    });
    const next = `<IsTruncated>${Number(from) + 2 < names.length}</IsTruncated><NextContinuationToken>${Number(from) + 2}</NextContinuationToken>`;
    return answer(response, 200, {}, `<ListBucketResult>${next}${items.join('')}</ListBucketResult>`);
  });
}

describe('the keys of a bucket', () => {
  const OBJECTS = [
    't/a&b.laz',
    't/a1.laz',
    't/a2.las',
    't/a2.prj',
    't/c[1].laz',
    't/deep/d.laz',
    't/set/ept-data/0-0-0-0.laz',
    't/set/ept.json',
    'u/a1.laz',
  ];

  it.each([
    ['t/', ['t/a&b.laz', 't/a1.laz', 't/a2.las', 't/c[1].laz']],
    ['u', ['u/a1.laz']],
    ['t/set', ['t/set/ept.json']],
    ['t/a?.la[sz]', ['t/a1.laz', 't/a2.las']],
    ['t/a[!1].*', ['t/a2.las']],
    ['{t,u}/a1.laz', ['t/a1.laz', 'u/a1.laz']],
    ['t/c[1].laz', ['t/c[1].laz']],
    ['*/*/*.laz', ['t/deep/d.laz']],
    ['t/s*', ['t/set/ept.json']],
    ['t/**', ['t/a&b.laz', 't/a1.laz', 't/a2.las', 't/c[1].laz', 't/deep/d.laz', 't/set/ept.json']],
    ['**/d.laz', ['t/deep/d.laz']],
    ['t/**/0*.laz', []],
  ])('%s are %j', async (pattern, expected) => {
    await listing(OBJECTS);
    const entries = await expandInputs(`s3://b/${pattern}`, { options: {}, warn: () => undefined }).catch((error) => {
      expect(error.code).toBe('NOT_FOUND');
      return [];
    });
    expect(entries.map(({ name }) => name)).toEqual(expected.map((key) => `s3://b/${key}`));
  });

  it('are not taken from a list that is cut short', async () => {
    const page =
      '<ListBucketResult><IsTruncated>true</IsTruncated><Contents><Key>a.las</Key></Contents></ListBucketResult>';
    await store({}, (_, response) => answer(response, 200, {}, page));
    await expect(binPoints('s3://b/')).rejects.toThrow(/cuts its list of keys short/);
  });
});

describe('a signed request', () => {
  it("moves to the bucket's own region", async () => {
    const isHome = ({ headers }) => headers.authorization.includes('/eu-north-1/s3/');
    let refusals = 0;
    await store(
      { 'b/a.las': LAS },
      (request, response) =>
        !isHome(request) && ++refusals && answer(response, 301, { 'x-amz-bucket-region': 'eu-north-1' }),
    );
    expect([(await binPoints('s3://b/a.las')).points.binned, refusals]).toEqual([1000, 1]);
  });

  it('goes on from a redirect without its keys', async () => {
    const other = await serve({ 'a.las': LAS });
    await store({}, (_, response) => answer(response, 307, { Location: `${other.url}/a.las` }));
    expect((await binPoints('s3://b/a.las')).points.binned).toBe(1000);
    expect(JSON.stringify(other.log)).not.toMatch(/hidden|x-amz|authorization/);
  });

  it('is not repeated in the message of its refusal', async () => {
    await store({}, ({ headers }, response) =>
      answer(
        response,
        403,
        {},
        `<Error><Code>SignatureDoesNotMatch</Code><Message>${JSON.stringify(headers)}</Message></Error>`,
      ),
    );
    await expect(binPoints('s3://b/a.las')).rejects.toThrow(
      /^s3:\/\/b\/a\.las: the store answers HTTP 403 Forbidden \(SignatureDoesNotMatch\); check the secret AWS key, or set \S+ for a public bucket$/,
    );
  });
});

describe('settings', () => {
  const files = () => ({
    AWS_SHARED_CREDENTIALS_FILE: writeFile(
      'credentials',
      '\ufeff[default]\r\naws_access_key_id=a\r\naws_secret_access_key = b/c= # mine\r\n[work]\r\nAWS_ACCESS_KEY_ID = d\r\naws_secret_access_key = e\r\n',
    ),
    AWS_CONFIG_FILE: writeFile(
      'config',
      '[profile work]\nservices = own\nregion = eu-west-1\n[profile sso]\nsso_session = x\n[services own]\ns3 =\n  endpoint_url = http://127.0.0.1:9\n',
    ),
  });

  it.each([
    [{}, { keys: { accessKeyId: 'a', secretAccessKey: 'b/c=' }, region: 'us-east-1', endpoint: undefined }],
    [{ AWS_PROFILE: 'work' }, { keys: { accessKeyId: 'd' }, region: 'eu-west-1', endpoint: { port: '9' } }],
    [
      { AWS_PROFILE: 'work', ...KEYS, AWS_REGION: 'x' },
      { keys: { sessionToken: 'hidden-token' }, region: 'x' },
    ],
    [{ AWS_PROFILE: 'sso' }, { keys: undefined, needsLogin: true }],
    [{ ...KEYS, AWS_NO_SIGN_REQUEST: 'YES' }, { keys: undefined }],
  ])('come from %j and the files', (variables, expected) => {
    expect(storeSettings({ ...files(), ...variables })).toMatchObject(expected);
  });

  it.each([
    [{ AWS_PROFILE: 'play' }, /AWS_PROFILE is "play"/],
    [{ AWS_ACCESS_KEY_ID: 'a' }, /but not both/],
    [{ AWS_REGION: 'a.example/' }, /region must be a name/],
    [{ AWS_ENDPOINT_URL: '127.0.0.1:9000' }, /must be an http or https URL/],
  ])('%j are refused', (variables, message) => {
    expect(() => storeSettings({ ...files(), ...variables })).toThrow(message);
  });

  it.each([
    ['s3://lidar/a b+c#1%.laz', 'https://lidar.s3.us-west-2.amazonaws.com/a%20b%2Bc%231%25.laz'],
    ['s3://lidar.example/a.laz', 'https://s3.us-west-2.amazonaws.com/lidar.example/a.laz'],
  ])('without an endpoint put %s at %s', (given, expected) => {
    expect(addressOf(resolveLocation(given), {}, 'us-west-2').href).toBe(expected);
  });
});
