// Loaded into every test and every Node process a test starts. A refusal is also logged, so that
// code which swallows the error still fails the run.
const { appendFileSync } = require('node:fs');
const { Socket } = require('node:net');
const { join } = require('node:path');

const guarded = Symbol.for('sounding.loopback-only');
const loopback = /^(localhost|127(\.\d+){3}|::1|::ffff:127(\.\d+){3})$/;

function hostOf(args) {
  const [first, second] = Array.isArray(args[0]) ? args[0] : args;
  if (typeof first === 'object') return first.path ? undefined : first.host;
  return typeof second === 'string' ? second : undefined;
}

if (!Socket.prototype[guarded]) {
  const connect = Socket.prototype.connect;
  Socket.prototype[guarded] = true;
  Socket.prototype.connect = function connectToLoopback(...args) {
    const host = hostOf(args);
    if (!host || loopback.test(host)) return connect.apply(this, args);
    if (process.env.TEST_SCRATCH) {
      appendFileSync(join(process.env.TEST_SCRATCH, 'refused-connections'), `${host}\n`);
    }
    throw new Error(`Tests may only connect to loopback, not to ${host}`);
  };
}
