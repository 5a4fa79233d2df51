// Keys and addresses, from the AWS_* variables and the ~/.aws files. Nothing else is asked: no metadata service, and
// no program that a profile names.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { badOption } from '../../errors.ts';
import { readTextFile } from '../../text-file.ts';

export interface Keys {
  readonly accessKeyId: string;
  readonly secretAccessKey: string;
  readonly sessionToken?: string;
}

export interface StoreSettings {
  /** None for anonymous requests. */
  readonly keys?: Keys;
  /** The profile gets its keys by a login or a program. */
  readonly needsLogin: boolean;
  readonly region: string;
  /** Of a store other than Amazon's. */
  readonly endpoint?: URL;
  readonly paysRequests: boolean;
}

type Section = ReadonlyMap<string, string>;

const LOGINS = ['sso_session', 'sso_start_url', 'role_arn', 'credential_process', 'login_session'];

export function isRegionName(text: string): boolean {
  return /^[\w-]{1,64}$/.test(text);
}

export function storeSettings(env: NodeJS.ProcessEnv = process.env): StoreSettings {
  const named = env.AWS_PROFILE || env.AWS_DEFAULT_PROFILE;
  const name = named || 'default';
  const read = (given: string | undefined, usual: string): Map<string, Section> => {
    const path = given?.replace(/^~(?=[/\\])/, homedir()) || join(homedir(), '.aws', usual);
    return iniSections(existsSync(path) ? readTextFile(path) : '');
  };
  const [config, credentials] = [
    read(env.AWS_CONFIG_FILE, 'config'),
    read(env.AWS_SHARED_CREDENTIALS_FILE, 'credentials'),
  ];
  const sections = [config.get(name), config.get(`profile ${name}`), credentials.get(name)];
  const profile: Section = new Map(sections.flatMap((section) => [...(section ?? [])]));
  const isAnonymous = /^(yes|true|on|1)$/i.test(env.AWS_NO_SIGN_REQUEST ?? '');
  let keys = isAnonymous ? undefined : keysOf((key) => env[key.toUpperCase()], 'the environment');
  if (!keys && !isAnonymous) {
    if (named && !sections.some(Boolean))
      throw badOption(`AWS_PROFILE is "${name}", which the ~/.aws files do not have`);
    keys = keysOf((key) => profile.get(key), `the AWS profile "${name}"`);
  }
  const region = env.AWS_REGION || env.AWS_DEFAULT_REGION || profile.get('region') || 'us-east-1';
  if (!isRegionName(region)) throw badOption('the AWS region must be a name such as us-west-2');
  const forS3 = config.get(`services ${profile.get('services')}`) ?? profile;
  const endpoint =
    env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL || forS3.get('s3.endpoint_url') || profile.get('endpoint_url');
  if (endpoint && !(/^https?:\/\//i.test(endpoint) && URL.canParse(endpoint))) {
    throw badOption('AWS_ENDPOINT_URL must be an http or https URL, such as https://store.example:9000');
  }
  return {
    keys,
    needsLogin: !keys && !isAnonymous && LOGINS.some((key) => profile.has(key)),
    region,
    endpoint: endpoint ? new URL(endpoint) : undefined,
    paysRequests: /^requester$/i.test(env.AWS_REQUEST_PAYER ?? ''),
  };
}

function keysOf(find: (key: string) => string | undefined, place: string): Keys | undefined {
  const names = ['aws_access_key_id', 'aws_secret_access_key', 'aws_session_token'];
  const [accessKeyId, secretAccessKey, sessionToken] = names.map((key) => find(key)?.trim() || undefined);
  if (!accessKeyId && !secretAccessKey) return undefined;
  if (!accessKeyId || !secretAccessKey) throw badOption(`${place} has an AWS key's id or its secret, but not both`);
  if (/[^ -~]/.test(accessKeyId + (sessionToken ?? '')))
    throw badOption(`${place} has an AWS key that is not plain text`);
  return { accessKeyId, secretAccessKey, sessionToken };
}

/** A setting that is indented under one without a value is named after both, as in "s3.endpoint_url". */
export function iniSections(text: string): Map<string, Section> {
  const sections = new Map<string, Map<string, string>>();
  let section = new Map<string, string>();
  let parent = '';
  for (const line of text.split('\n')) {
    const plain = line.replace(/(^|\s)[#;].*/, '').trim();
    const equals = plain.indexOf('=');
    if (/^\[.*\]$/.test(plain)) {
      const title = plain.slice(1, -1).replaceAll('"', '').trim().replace(/\s+/g, ' ');
      section = sections.get(title) ?? new Map();
      sections.set(title, section);
      parent = '';
    } else if (equals > 0) {
      const [key, value] = [plain.slice(0, equals).trim().toLowerCase(), plain.slice(equals + 1).trim()];
      const isNested = parent !== '' && /^\s/.test(line);
      section.set(isNested ? `${parent}.${key}` : key, value.replace(/^(["'])(.*)\1$/, '$2'));
      if (!isNested) parent = value === '' ? key : '';
    }
  }
  return sections;
}
