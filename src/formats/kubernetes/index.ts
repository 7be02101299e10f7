import type { Format, Reader } from '../../readers/reader.js';
import type { Resource, Trait } from '../../readers/resource.js';
import { parseYaml } from '../documents.js';
import type { Entry } from '../entry.js';
import { shortImage, switchedOn, traits } from '../traits.js';

function each(list: Entry, ...keys: string[]): string[] {
  return list.items.flatMap((item) => item.get(...keys).texts);
}

function securityTraits(context: Entry): Trait[] {
  return [
    ...['privileged', 'allowPrivilegeEscalation'].flatMap((key) =>
      switchedOn(key, context.get(key), 'exposure'),
    ),
    ...['runAsNonRoot', 'readOnlyRootFilesystem'].flatMap((key) =>
      switchedOn(key, context.get(key), 'protection'),
    ),
    ...traits('setting', context.get('runAsUser').text === '0' ? ['runAsUser: 0'] : [], 'exposure'),
    ...traits('capability', context.get('capabilities', 'add'), 'exposure'),
  ];
}

function containerTraits(container: Entry): Trait[] {
  const probes = ['livenessProbe', 'readinessProbe'].filter((key) => container.get(key).exists);
  return [
    ...traits('image', container.get('image').texts.map(shortImage)),
    ...traits('container port', each(container.get('ports'), 'containerPort')),
    ...securityTraits(container.get('securityContext')),
    ...traits('variable', each(container.get('env'), 'name')),
    ...traits('setting', probes),
    ...['limit', 'request'].flatMap((kind) =>
      container
        .get('resources', `${kind}s`)
        .entries.flatMap((it) => traits(`${it.key} ${kind}`, it)),
    ),
  ];
}

function podTraits(pod: Entry): Trait[] {
  return [
    ...[...pod.get('containers').items, ...pod.get('initContainers').items].flatMap(
      containerTraits,
    ),
    ...securityTraits(pod.get('securityContext')),
    ...['hostNetwork', 'hostPID', 'hostIPC'].flatMap((key) =>
      switchedOn(key, pod.get(key), 'exposure'),
    ),
    ...traits('host path', each(pod.get('volumes'), 'hostPath', 'path'), 'exposure'),
    ...traits('service account', pod.get('serviceAccountName')),
  ];
}

function networkTraits(kind: string, spec: Entry): Trait[] {
  if (kind === 'NetworkPolicy') return traits('policy type', spec.get('policyTypes'), 'protection');
  if (kind === 'Ingress') {
    const addresses = spec
      .get('rules')
      .items.flatMap((rule) =>
        rule
          .get('http', 'paths')
          .items.map((it) => `${rule.get('host').text ?? '*'}${it.get('path').text ?? ''}`),
      );
    return traits('address', addresses, 'exposure', 'offer');
  }
  if (kind !== 'Service') return [];
  const type = spec.get('type').text ?? 'ClusterIP';
  return [
    ...(/NodePort|LoadBalancer/.test(type)
      ? traits('type', [type], 'exposure')
      : traits('type', [type])),
    ...traits('port', each(spec.get('ports'), 'port'), 'offer'),
  ];
}

function accessTraits(document: Entry): Trait[] {
  const grants = document
    .get('rules')
    .items.flatMap((rule) =>
      rule
        .get('resources')
        .texts.flatMap((resource) => rule.get('verbs').texts.map((verb) => `${verb} ${resource}`)),
    );
  return [
    ...traits('permission', grants, 'exposure'),
    ...traits('role', document.get('roleRef', 'name'), 'exposure'),
    ...traits('subject', each(document.get('subjects'), 'name'), 'exposure'),
  ];
}

function resourceOf(document: Entry): Resource[] {
  const [kind, name] = [document.get('kind').text, document.get('metadata', 'name').text];
  if (!kind || !name) return [];
  const spec = document.get('spec');
  const pods = [
    spec,
    spec.get('template', 'spec'),
    spec.get('jobTemplate', 'spec', 'template', 'spec'),
  ];
  const keys = [...document.get('data').entries, ...document.get('stringData').entries];
  const resource = {
    name: `${kind}/${name}`,
    noun: 'Kubernetes resource',
    line: document.get('kind').line,
    grants: /^(Cluster)?Role(Binding)?$/.test(kind),
    stateful: /^(PersistentVolume(Claim)?|Namespace)$/.test(kind),
    traits: [
      ...pods.flatMap(podTraits),
      ...networkTraits(kind, spec),
      ...accessTraits(document),
      ...traits('replica count', spec.get('replicas')),
      ...traits('schedule', spec.get('schedule')),
      ...traits('storage', spec.get('resources', 'requests', 'storage')),
      ...traits(
        'key',
        keys.map(({ key }) => key),
      ),
      ...traits('namespace', document.get('metadata', 'namespace')),
    ],
  };
  return [resource];
}

const resources: Reader<Resource> = {
  accepts: (path) => /\.ya?ml$/.test(path),
  hint: /^["']?apiVersion["']?:/m,
  async read({ path, text }) {
    // A Helm template is not YAML until it is rendered.
    if (/(^|\/)templates\//.test(path) && text.includes('{{')) return [{ unread: 'template' }];
    return (await parseYaml(text)).flatMap(resourceOf);
  },
};

export const kubernetes: Format = { name: 'kubernetes', readers: { infrastructure: [resources] } };
