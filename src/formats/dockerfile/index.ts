import type { Instruction } from 'dockerfile-ast';
import type { Format, Reader } from '../../readers/reader.js';
import type { Resource } from '../../readers/resource.js';
import { nameOf } from '../../text/paths.js';
import { shortImage, traits } from '../traits.js';

function wordsOf(instruction: Instruction | undefined): string[] {
  return instruction?.getArguments().map((argument) => argument.getValue()) ?? [];
}

function commandOf(instruction: Instruction | undefined): string[] {
  const words = wordsOf(instruction)
    .join(' ')
    .replace(/^\[|\]$|"\s*,|"/g, ' ')
    .trim();
  return words ? [words.replace(/\s+/g, ' ')] : [];
}

const image: Reader<Resource> = {
  accepts: (path) =>
    /^(Docker|Container)file(\.(?!dockerignore|md$)[\w.-]+)?$|\.[dD]ockerfile$/.test(nameOf(path)),
  async read({ path, text }) {
    const { DockerfileParser } = await import('dockerfile-ast');
    const file = DockerfileParser.parse(text);
    const stages = file.getFROMs();
    const last = stages.at(-1);
    if (!last) return [];

    const all = file.getInstructions();
    const names = stages.map((stage) => stage.getBuildStage());
    // The image that ships is the last stage, on top of the stages that it is built from.
    const shipped: Instruction[] = [];
    for (let index = stages.length - 1; index >= 0;) {
      const [stage, next] = [stages[index], stages[index + 1]];
      shipped.unshift(...all.slice(all.indexOf(stage ?? last), next && all.indexOf(next)));
      index = names.slice(0, index).indexOf(stage?.getImage() ?? '');
    }
    function given(keyword: string): Instruction[] {
      return shipped.filter((it) => it.getKeyword() === keyword);
    }

    const defaults = new Map(
      file
        .getInitialARGs()
        .map((it) => [it.getProperty()?.getName(), it.getProperty()?.getValue()]),
    );
    const images = stages
      .map((stage) => stage.getImage() ?? '')
      .filter((image) => !names.includes(image))
      .map((image) =>
        image.replace(/\$\{?(\w+)\}?/g, (whole, name: string) => defaults.get(name) ?? whole),
      );
    const users = wordsOf(given('USER').at(-1));
    const isRoot = /^(root|0)(:|$)/.test(users[0] ?? '');
    const resource = {
      name: path,
      noun: 'container image',
      line: last.getRange().start.line + 1,
      traits: [
        ...traits('base image', images.map(shortImage)),
        ...traits('exposed port', given('EXPOSE').flatMap(wordsOf), 'exposure', 'offer'),
        ...traits('user', users, isRoot ? 'exposure' : 'protection'),
        ...traits('entry point', commandOf(given('ENTRYPOINT').at(-1))),
        ...traits('command', commandOf(given('CMD').at(-1))),
        ...traits('volume', given('VOLUME').flatMap(commandOf)),
        ...traits('health check', commandOf(given('HEALTHCHECK').at(-1))),
        ...traits(
          'variable',
          given('ENV').flatMap((it) =>
            wordsOf(it).flatMap((word) => /^(\w+)=/.exec(word)?.[1] ?? []),
          ),
        ),
      ],
    };
    return [resource];
  },
};

export const dockerfile: Format = { name: 'dockerfile', readers: { infrastructure: [image] } };
