import { invocationIn } from '../../src/render/evidence/arguments.js';

it.each([
  [
    'a.ts',
    'send(to: Map<string, number>, done: () => void)',
    "send(f(1, 2), 'a, b)')",
    "to=f(1, 2) done='a, b)'",
  ],
  ['a.py', 'def send(self, to, *, retries=1)', 'client.send("x", retries=3)', 'to="x" retries=3'],
  ['a.go', 'func (c *Client) send(to, from string) error', 'c.send("a", "b")', 'to="a" from="b"'],
  ['a.rs', 'fn send(&mut self, mut to: &str)', 'c.send("a")', 'to="a"'],
  ['A.java', 'void send(final List<String> to)', 'c.send(List.of("a"))', 'to=List.of("a")'],
  ['A.java', 'void send(String to, int tries)', 'c.send("a")', undefined],
  ['a.ts', 'send(...parts: string[])', "send('a')", undefined],
  ['a.ts', 'send({ to }: Options)', "send({ to: 'a' })", undefined],
  ['a.ts', 'send(to, from)', 'send(...pair)', undefined],
  ['a.ts', 'send(to)', "resend('a'); send('cut sh…", undefined],
])('in %s, %s called as %s', (path, after, call, expected) => {
  const test = { exercises: ['send'], inputs: [call], expectations: [] };
  const found = invocationIn(test, [{ name: 'send', kind: 'function', path, after }]);
  expect(found?.values.map(({ parameter, value }) => `${parameter}=${value}`).join(' ')).toBe(
    expected,
  );
});
