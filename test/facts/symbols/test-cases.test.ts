import { codeFactsOn } from '../../support/code-facts.js';

const rust =
  'pub fn add(a: u8) -> u8 { a }\n#[cfg(test)]\nmod tests {\n use super::*;\n #[test]\n fn adds() {\n let n = 1;\n assert_eq!(add(n), 2, "why");\n assert!(matches!(kind(), Kind::A));\n }\n}\n';

let tests;
beforeAll(async () => {
  ({ tests } = await codeFactsOn(
    {
      'old.test.ts':
        "it('stays', () => { expect(1).toBe(1) });\nit('shifts', () => { expect(f()).toBe(1) });\nit('goes', () => { g() });\n",
    },
    {
      'old.test.ts':
        'it("stays", () => {\n  expect(1).toBe(1);\n});\nit("shifts", () => { expect(f()).toBe(2) });\n',
      'add.ts': 'export function add(a: number) {}\n',
      'add.test.ts':
        "import { add } from './add';\ndescribe('add', () => {\n it('adds', () => {\n const n = 1;\n expect(add(n)).toBe(2);\n expect(() => add(-1)).toThrow('no');\n expect(n).to.not.equal(3);\n assert.deepStrictEqual(n, 1);\n expect(n).toBeNull();\n });\n});\n",
      'add.py': 'def add(a): pass\n',
      'test_add.py':
        'from add import add\n@pytest.mark.parametrize("n", [1, 2])\ndef test_adds(n):\n    assert 2 == add(n)\n    with pytest.raises(ValueError):\n        add(-1)\n    self.assertIn("a", text)\n',
      'add.go': 'package a\nfunc Add(a int) int {}\n',
      'add_test.go':
        'package a\nfunc TestAdd(t *testing.T) {\n\tif got := Add(1); got != 2 {\n\t\tt.Errorf("no")\n\t}\n\trequire.Equal(t, 3, Add(2))\n\trequire.NoError(t, err)\n}\n',
      'Add.java': 'package a;\npublic class Add { public static int add(int a) {} }\n',
      'AddTest.java':
        'package a;\nclass AddTest { @Test void adds() {\n int n = 1;\n assertEquals(2, Add.add(n));\n assertThat(n).isNotNull();\n assertThrows(Oops.class, () -> Add.add(-1)); } }\n',
      'src/lib.rs': rust,
    },
  ));
});

it.each([
  [
    'add.test.ts',
    'adds',
    'add',
    ['const n = 1'],
    ['add(n) is 2', "add(-1) throws 'no'", 'n is not 3', 'n is 1', 'n is null'],
  ],
  [
    'test_add.py',
    'test_adds',
    'add',
    ['1', '2'],
    ['add(n) is 2', 'add(-1) throws ValueError', 'text contains "a"'],
  ],
  ['add_test.go', 'TestAdd', 'Add', [], ['Add(1) is 2', 'Add(2) is 3', 'err is not an error']],
  [
    'AddTest.java',
    'adds',
    'Add.add',
    ['int n = 1'],
    ['Add.add(n) is 2', 'n is not null', 'Add.add(-1) throws Oops'],
  ],
  ['src/lib.rs', 'adds', 'add', ['let n = 1'], ['add(n) is 2', 'kind() matches Kind::A']],
])('reads the test in %s', (file, title, exercised, inputs, expectations) => {
  const test = tests.find(({ path }) => path === file);
  expect(test).toMatchObject({ title, change: 'added', inputs });
  expect(test.exercises).toContain(exercised);
  expect(
    test.expectations.map(({ actual, relation, expected }) => `${actual} ${relation} ${expected}`),
  ).toEqual(expectations);
});

it('tells changed and removed tests from reformatted ones', () => {
  const old = tests.filter(({ path }) => path === 'old.test.ts');
  expect(old.map(({ title, change }) => `${title} ${change}`)).toEqual([
    'shifts changed',
    'goes removed',
  ]);
});
