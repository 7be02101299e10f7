import { BlockList, isIP } from 'node:net';
import { InputError } from '../errors.js';
import type { Environment } from './environment.js';

/** Best first. As in curl, `HTTP_PROXY` is not read: under CGI a request's header could set it. */
const variablesFor: Record<string, readonly string[]> = {
  'http:': ['http_proxy', 'all_proxy', 'ALL_PROXY'],
  'https:': ['https_proxy', 'HTTPS_PROXY', 'all_proxy', 'ALL_PROXY'],
};

const schemes = ['http:', 'https:', 'socks5:'];

export function namesProxy(env: Environment): boolean {
  return Object.values(variablesFor).some((names) => names.some((name) => env[name]));
}

/** The proxy that curl, and so git, would use for `target`. */
export function proxyFor(target: URL, env: Environment): URL | undefined {
  const variable = variablesFor[target.protocol]?.find((name) => env[name]);
  if (!variable || isExempt(target, env.no_proxy || env.NO_PROXY || '')) return undefined;
  return parseProxy(variable, env[variable] ?? '');
}

function parseProxy(variable: string, value: string): URL {
  // Names are always resolved by a SOCKS proxy here, which is what `socks5h` asks for.
  const address = value.includes('://')
    ? value.replace(/^socks5h:/i, 'socks5:')
    : `http://${value}`;
  const proxy = URL.canParse(address) ? new URL(address) : undefined;
  if (!proxy?.hostname || !schemes.includes(proxy.protocol)) {
    // The value is left out, since it may hold a password.
    throw new InputError(
      `${variable} is not the address of an HTTP, HTTPS or SOCKS5 proxy. Write it as http://HOST:PORT.`,
    );
  }
  // `URL` forgets a port that is the scheme's own, so only the text can tell that none was given.
  if (proxy.protocol !== 'https:' && !/:\d+(\/[^@]*)?$/.test(address)) proxy.port = '1080';
  return proxy;
}

function isExempt({ hostname }: URL, list: string): boolean {
  if (list === '*') return true;
  const host = hostname.replace(/^\[|\]$|\.$/g, '');
  const matches = isIP(host) ? isInRange : isInDomain;
  return list.split(/[\s,]+/).some((entry) => entry !== '' && matches(host, entry));
}

function isInDomain(host: string, entry: string): boolean {
  return `.${host}`.endsWith(`.${entry.toLowerCase().replace(/^\.|\.$/g, '')}`);
}

function isInRange(address: string, entry: string): boolean {
  const [network = '', prefix] = entry.split('/');
  if (isIP(network) !== isIP(address)) return false;
  const [family, width] = isIP(address) === 4 ? (['ipv4', 32] as const) : (['ipv6', 128] as const);
  const bits = Number.parseInt(prefix ?? '') || width;
  if (bits < 0 || bits > width) return false;
  const range = new BlockList();
  range.addSubnet(network, bits, family);
  return range.check(address, family);
}
