// Under jest on Node 20, two `import()`s that share a module can fail with "request for X is not in
// cache": one takes the module for linked while the other is still linking it. So they take turns.
const { SourceTextModule } = require('node:vm');

const patched = Symbol.for('sounding.link-in-turn');
const { prototype } = SourceTextModule;

if (!prototype[patched]) {
  const { link } = prototype;
  let last = Promise.resolve();
  prototype[patched] = true;
  prototype.link = function linkInTurn(linker) {
    const turn = last.then(() =>
      this.status === 'unlinked' ? link.call(this, linker) : undefined,
    );
    last = turn.catch(() => undefined);
    return turn;
  };
}
