import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const hook = String.raw`
def _redirect():
    import glob, json, os, sys

    here = os.path.dirname(os.path.abspath(__file__))
    with open(os.path.join(here, "moves.json"), "rb") as file:
        moves = json.loads(file.read().decode("utf-8"))

    def inside(path, folder):
        return (path + os.sep).startswith(folder + os.sep)

    def moved(path):
        real = os.path.realpath(path)
        if not os.path.isabs(path) or any(inside(real, to) for _, to in moves):
            return path
        for original, to in moves:
            if inside(real, original):
                return to + real[len(original):]
        return path

    # Only what an editable install added: an interpreter may live in the checkout too.
    for site in [path for path in sys.path if path.endswith("-packages")]:
        for name in sorted(glob.glob(os.path.join(glob.escape(site), "*.pth"))):
            with open(name, errors="replace") as file:
                lines = [line.rstrip() for line in file if not line.startswith(("#", "import"))]
            for path in [os.path.normpath(os.path.join(site, line)) for line in lines if line]:
                if inside(path, site) or moved(path) == path:
                    continue
                at = sys.path.index(path) if path in sys.path else len(sys.path)
                sys.path[at:at + 1] = [moved(path)]

    for name, module in list(sys.modules.items()):
        if name.startswith("__editable__"):
            mapping = getattr(module, "MAPPING", {})
            mapping.update({key: moved(path) for key, path in mapping.items()})
            for paths in getattr(module, "NAMESPACES", {}).values():
                paths[:] = map(moved, paths)

    # This file hides any other of its name, which must still run.
    sys.path[:] = [path for path in sys.path if path != here]
    this = sys.modules.pop("sitecustomize")
    try:
        import sitecustomize
    except ImportError:
        sys.modules["sitecustomize"] = this


if __import__("sys").version_info[0] > 2:
    _redirect()
`;

/**
 * A system, Conda or pyenv interpreter cannot be copied. With `folder` on `PYTHONPATH`, it points
 * its editable installs at the scratch copy as it starts.
 */
export function writePythonHook(folder: string, moves: readonly [string, string][]): void {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'moves.json'), JSON.stringify(moves));
  writeFileSync(join(folder, 'sitecustomize.py'), hook);
}
