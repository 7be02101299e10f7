import type { Environment } from '../../../system/environment.js';

export const certificateVariables = [
  'SSL_CERT_FILE',
  'SSL_CERT_DIR',
  'NODE_EXTRA_CA_CERTS',
  'REQUESTS_CA_BUNDLE',
  'CURL_CA_BUNDLE',
];

/** Each names a folder of tools that holds no credentials. */
export const toolchainVariables = [
  'JAVA_HOME',
  'GOROOT',
  'RUSTUP_HOME',
  'PYENV_ROOT',
  'DOTNET_ROOT',
  'VIRTUAL_ENV',
];

const general = [
  ...['PATH', 'HOME', 'TMPDIR', 'USER', 'LOGNAME', 'SHELL', 'TZ', 'CI', 'LD_LIBRARY_PATH'],
  ...['LANG', 'LANGUAGE', 'LC_ALL', 'LC_CTYPE', 'SystemRoot', 'ComSpec', 'PATHEXT'],
  ...certificateVariables,
  ...toolchainVariables,
];

/** A proxy's address may hold a password, so only commands that have the network see it. */
const proxies = ['HTTP_PROXY', 'HTTPS_PROXY', 'ALL_PROXY', 'NO_PROXY'].flatMap((name) => [
  name,
  name.toLowerCase(),
]);

export function pickVariables(host: Environment, names: readonly string[]): Environment {
  return Object.fromEntries(names.filter((name) => host[name]).map((name) => [name, host[name]]));
}

/** What every worker and proof inherits from the host. */
export function allowedEnvironment(host: Environment, network: boolean): Environment {
  return { ...pickVariables(host, network ? [...general, ...proxies] : general), NO_COLOR: '1' };
}
