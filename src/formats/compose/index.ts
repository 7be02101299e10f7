import type { Format, Reader } from '../../readers/reader.js';
import type { Resource, Trait } from '../../readers/resource.js';
import { nameOf } from '../../text/paths.js';
import { parseData } from '../documents.js';
import { isMapping, type Entry } from '../entry.js';
import { shortImage, switchedOn, traits } from '../traits.js';

/** Compose takes a list or a mapping for these. Values are left out: they are often passwords. */
function namesOf(entry: Entry): string[] {
  if (isMapping(entry.value)) return entry.entries.map(({ key }) => key);
  return entry.texts.map((text) => text.replace(/=.*/s, ''));
}

/** The short form, whichever form is written. */
function mappingOf(entry: Entry, ...keys: string[]): string {
  return entry.text ?? keys.flatMap((key) => entry.get(key).texts).join(':');
}

function portTraits(port: Entry): Trait[] {
  const value = mappingOf(port, 'host_ip', 'published', 'target');
  const isLocal = /^(127\.|localhost|\[::1\])/.test(value);
  return isLocal
    ? traits('published port', [value])
    : traits('published port', [value], 'exposure', 'offer');
}

function volumeTraits(volume: Entry): Trait[] {
  const value = mappingOf(volume, 'source', 'target');
  return /docker\.sock|^\/:/.test(value)
    ? traits('volume', [value], 'exposure')
    : traits('volume', [value]);
}

function serviceOf(service: Entry): Resource {
  const onHost = ['network_mode', 'pid', 'ipc'].filter((key) => service.get(key).text === 'host');
  return {
    name: service.key,
    noun: 'Compose service',
    line: service.line,
    traits: [
      ...traits('image', service.get('image').texts.map(shortImage)),
      ...service.get('ports').items.flatMap(portTraits),
      ...switchedOn('privileged', service.get('privileged'), 'exposure'),
      ...switchedOn('read_only', service.get('read_only'), 'protection'),
      ...traits(
        'setting',
        onHost.map((key) => `${key}: host`),
        'exposure',
      ),
      ...traits('capability', service.get('cap_add'), 'exposure'),
      ...service.get('volumes').items.flatMap(volumeTraits),
      ...traits('user', service.get('user')),
      ...traits('command', [service.get('command').texts.join(' ')].filter(Boolean)),
      ...traits('prerequisite', namesOf(service.get('depends_on'))),
      ...traits('variable', namesOf(service.get('environment'))),
      ...traits('replica count', service.get('deploy', 'replicas')),
      ...traits('restart policy', service.get('restart')),
      ...traits('setting', service.get('healthcheck').exists ? ['healthcheck'] : []),
    ],
  };
}

export const composeServices: Reader<Resource> = {
  accepts: (path) => /^(docker-)?compose([.-][\w.-]+)?\.ya?ml$/.test(nameOf(path)),
  async read({ path, text }) {
    const overlay = !/compose\.ya?ml$/.test(path);
    const services = (await parseData(path, text)).get('services').entries;
    return services.map((service) => ({ ...serviceOf(service), overlay }));
  },
};

export const compose: Format = { name: 'compose', readers: { infrastructure: [composeServices] } };
