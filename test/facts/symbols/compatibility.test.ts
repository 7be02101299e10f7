import { testContracts } from '../../support/code-facts.js';

describe('TypeScript', () => {
  testContracts('a.tsx', [
    [
      'export function f(a: string) {}',
      'export function f(a: string, b: number) {}',
      '! f now requires `b`',
    ],
    [
      'export function f(a: string) {}',
      'export function f(a: string, b?: number, c = 1) {}',
      'f now accepts `b` and `c`',
    ],
    ['export function f(a: string) {}', 'export function f(renamed: string) {}'],
    ['export function f(a: string) {}', 'export const f = (a: string) => {};'],
    ['export function f(a?: string) {}', 'export function f(a: string) {}', '! f now requires `a`'],
    [
      'export function f(a: string, b: string) {}',
      'export function f(a: string) {}',
      '! f no longer takes `b`',
    ],
    [
      'export function f(a: string, b: string) {}',
      'export function f(b: string, a: string) {}',
      '! f changes the position of `a` and `b`',
    ],
    [
      'export function f(a: string) {}',
      'export function f(a: number) {}',
      '! f changes `a` from `string` to `number`',
    ],
    [
      'export function f(a: string) {}',
      'export function f(a: string | URL) {}',
      'f now also lets `a` be `URL`',
    ],
    [
      'export function f(a: string | null) {}',
      'export function f(a: string) {}',
      '! f no longer lets `a` be `null`',
    ],
    [
      'export function f(a: Foreign) {}',
      'export function f(a: Other) {}',
      'f changes `a` from `Foreign` to `Other`',
    ],
    ['export function f<T>(a: T[]): T {}', 'export function f<U>(a: Array<U>): U {}'],
    ['export function f(a: string) {}', 'type Id = string;\nexport function f(a: Id) {}'],
    [
      'export function f(): string {}',
      'export function f(): string | undefined {}',
      '! f now also returns `undefined`',
    ],
    [
      'export function f(): void {}',
      'export function f(): number {}',
      'f now returns `number` instead of `void`',
    ],
    [
      'export function f(): string {}',
      'export async function f(): Promise<string> {}',
      '! f now returns `Promise<string>` instead of `string`',
    ],
    ['export function f() { return g(); }', 'export async function f() { return g(); }'],
    [
      'export function f(a: string): void;\nexport function f(a: number): void;\nexport function f(a) {}',
      'export function f(a: string): void;\nexport function f(a) {}',
      '! f loses the overload `f(a: number): void`',
    ],
    [
      'export function f(a: string): void;\nexport function f(a) {}',
      'export function f(a: string): void;\nexport function f(a: 1, b: 2): void;\nexport function f(a, b?) {}',
      'f gains the overload `f(a: 1, b: 2): void`',
    ],
    ['export type M = "a" | "b";', 'export type M = "b" | "a" | "c";', 'M now also allows `"c"`'],
    ['export type M = "a" | "b";', "export type M = 'a';", '! M no longer allows `"b"`'],
    [
      'export interface U { id: string }',
      'export interface U { id: string; a?: 1; b: 2 }',
      '! U now requires `b`; gains `a`',
    ],
    ['export interface U { id: string }', 'export type U = { id: string };'],
    [
      'export interface U { id: string; a: 1 }',
      'interface B { id: string }\nexport interface U extends B { a: 1 }',
      'U now extends `B`',
    ],
    [
      'export interface U { a: 1 }\nexport function f(): U {}',
      'export interface U { a: 1; b: 2 }\nexport function f(): U {}',
      'U gains `b`',
    ],
    ['export enum E { A, B }', 'export enum E { A, C }', '! E no longer has `B`; gains `C`'],
    [
      'interface Props { a: string }\nexport const B: FC<Props> = ({ a }) => <b>{a}</b>;',
      'interface Props { a: string; size: number }\nexport const B: FC<Props> = ({ a }) => <b>{a}</b>;',
      '! B now requires `size`',
    ],
    [
      'export class C { m(a: 1) {} private p() {} }',
      'export class C { constructor(x: 1) {} m(a: 1, b: 2) {} }',
      '! C now requires `x`',
      '! C.m now requires `b`',
    ],
    ['export class C { m() {} }', 'export class C { private m() {} }', '! C.m is now private'],
    [
      'class B {}\nexport class C extends B { m() {} }',
      'class B { m() {} }\nexport class C extends B {}',
    ],
    [
      '@Injectable()\nexport class S { ngOnInit() {} }',
      '@Injectable()\nexport class S { constructor(http: Http) {} }',
    ],
    [
      'export const Tab = () => <b />;',
      'export const Tab = ({ a }: { a?: 1 }) => <b />;',
      'Tab now accepts `a`',
    ],
    ['export const LIMIT = 1;', 'export const LIMIT = 2;', 'LIMIT changes from `1` to `2`'],
    ['export function hidden() {}', 'function hidden() {}', '! hidden is no longer exported'],
    ['export default function one() {}', 'export default function two() {}'],
    [
      'export function old() { return 7; }',
      'export function fresh() { return 7; }',
      '! old is renamed to `fresh`',
      'fresh is the new name of `old`',
    ],
    [
      'export function was() { return 8; }',
      'export function now() { return 8; }\nexport const was = now;',
      'now is new',
    ],
  ]);
});

describe('JavaScript', () => {
  testContracts('a.js', [
    [
      'exports.f = function (a) { return a; };',
      'exports.f = function (a, b) { return a + b; };',
      '! f now requires `b`',
    ],
    [
      'exports.f = (a) => a;',
      'exports.f = (a, options) => a + (options || {}).b;',
      'f now accepts `options`',
    ],
    [
      'export function f(a) {}',
      'export function f(a, b) { if (!b) throw new Error("b"); }',
      '! f now requires `b`',
    ],
    [
      'export function f(a, unused) { return a; }',
      'export function f(a) { return a; }',
      'f no longer takes `unused`',
    ],
    [
      'function f() {}\nfunction g() {}\nmodule.exports = { f, g };',
      'function f() {}\nmodule.exports = { f };',
      '! g is removed',
    ],
    ['function f(a) { return a; }\nmodule.exports = { f };', 'export function f(a) { return a; }'],
    [
      'module.exports = function (a) { a(); };',
      'module.exports = function (a, b) { a(b); };',
      '! default now requires `b`',
    ],
  ]);
});

describe('Python', () => {
  testContracts('a.py', [
    ['def f(a): pass', 'def f(a, b): pass', '! f now requires `b`'],
    ['def f(a): pass', 'def f(a, b=1, *, c=2): pass', 'f now accepts `b` and `c`'],
    ['def f(a): pass', 'def f(b): pass', '! f renames `a` to `b`'],
    ['def f(a, /, *args): pass', 'def f(b, /, *rest): pass'],
    ['def f(a, b=1): pass', 'def f(a, *, b=1): pass', '! f takes `b` only by keyword'],
    [
      'def f(a, b=1): pass',
      'def f(a, c=2, b=1): pass',
      '! f changes the position of `b`; now accepts `c`',
    ],
    ['def f(*, a, b): pass', 'def f(*, b, a): pass'],
    ['def f(a: Optional[List[str]]): pass', 'def f(a: list[str] | None): pass'],
    ['def f(a: int | str): pass', 'def f(a: int): pass', 'f no longer lets `a` be `str`'],
    ['def f(): pass', 'async def f(): pass', '! f is now async'],
    [
      'class V(View):\n  def get(self): pass',
      'class V(View):\n  pass',
      'V.get is removed, though a base class from elsewhere may supply it',
    ],
    ['lines = []\nfor a in lines: pass', 'pass'],
    ['def _f(a): pass', 'def _f(a, b): pass'],
    ['@app.get("/")\ndef f(): pass', '@app.get("/")\ndef f(session): pass'],
    [
      'class C:\n  def __init__(self): pass',
      'class C:\n  def __init__(self, x): pass',
      '! C now requires `x`',
    ],
    [
      '@dataclass\nclass C:\n  a: int',
      '@dataclass\nclass C:\n  a: int\n  b: int\n  c: int = 0',
      '! C now requires `b`; gains `c`',
    ],
    [
      'class C:\n  def m(self): pass\n  def __repr__(self): pass',
      'class C:\n  pass',
      '! C.m is removed',
    ],
    [
      'class C:\n  @property\n  def x(self): pass',
      'class C:\n  def __init__(self):\n    self.x = 1',
    ],
  ]);
});

describe('Go', () => {
  testContracts(
    'a.go',
    [
      ['func F(a int) {}', 'func F(a, b int) {}', '! F now requires `b`'],
      ['func F(a int) {}', 'func F(b int, options ...Option) {}', 'F now accepts `options`'],
      ['func F(a int) {}', 'func F(a int64) {}', '! F changes `a` from `int` to `int64`'],
      [
        'func F(a *os.File) {}',
        'func F(a io.Reader) {}',
        'F changes `a` from `*os.File` to `io.Reader`',
      ],
      ['func F(a interface{}) (n int) {}', 'func F(a any) int {}'],
      [
        'func F() int {}',
        'func F() (int, error) {}',
        '! F now returns `(int, error)` instead of `int`',
      ],
      ['func f(a int) {}', 'func f() {}'],
      [
        'type I interface { A() }',
        'type I interface { A(); B() }',
        '! I now requires implementations to define `B`',
      ],
      [
        'type S struct { A, B int; c int }',
        'type S struct { A, D int }',
        '! S no longer has `B`; gains `D`',
      ],
      ['type S struct{}\nfunc (s S) M() {}', 'type S struct{}', '! S.M is removed'],
    ],
    'package a\n',
  );
});

describe('Java', () => {
  testContracts('A.java', [
    [
      'public class A { public void f(int a) {} }',
      'public class A { public void f(int a, int b) {} }',
      '! A.f now requires `b`',
    ],
    [
      'public class A { public void f(int a) {} }',
      'public class A { public void f(int a, int b) {} public void f(int c) {} }',
      'A.f gains the overload `void f(int a, int b)`',
    ],
    [
      'public class A { public void f(ArrayList<X> a) {} }',
      'public class A { public void f(List<X> a) {} }',
      'A.f changes `a` from `ArrayList<X>` to `List<X>`',
    ],
    [
      'public class A { public int f() {} }',
      'public class A { public long f() {} }',
      '! A.f now returns `long` instead of `int`',
    ],
    [
      'public class A { public void f() {} }',
      'public class A { public void f() throws IOException {} }',
      '! A.f now throws `IOException`',
    ],
    [
      'public class A { public void f() {} void g() {} }',
      'public class A { void f() {} }',
      '! A.f is now private',
    ],
    ['public class A { @Override public String toString() {} }', 'public class A {}'],
    ['public class A {}', 'public class A { public A(int x) {} }', '! A now requires `x`'],
    [
      'public interface A {}',
      'public interface A { void f(); default void g() {} }',
      '! A now requires implementations to define `f`',
      'A.g is new',
    ],
    [
      'public class A { public void h() {} }',
      'public class A { protected void h() {} }',
      '! A.h is now `protected`',
    ],
    ['public enum A { X }', 'public enum A { X, Y }', 'A gains `Y`'],
  ]);
});

describe('Rust', () => {
  testContracts('a.rs', [
    ['pub fn f(a: u8) {}', 'pub fn f(b: u8, c: u8) {}', '! f now requires `c`'],
    ['pub fn f(a: &String) {}', 'pub fn f(a: &str) {}', 'f changes `a` from `&String` to `&str`'],
    ['pub fn f(a: String) {}', 'pub fn f(a: &str) {}', '! f changes `a` from `String` to `&str`'],
    [
      'pub fn f(a: String) {}',
      'pub fn f(a: impl Into<String>) {}',
      'f changes `a` from `String` to `impl Into<String>`',
    ],
    [
      'pub trait T {}',
      'pub trait T { fn f(&self); }',
      '! T now requires implementations to define `f`',
    ],
    ['pub fn f() {}', 'pub(crate) fn f() {}', '! f is now `pub(crate)`'],
    ['pub trait T {}', 'pub trait T { fn g(&self) {} }', 'T.g is new'],
    ['pub enum E { A }', 'pub enum E { A, B }', 'E gains `B`'],
    [
      '#[non_exhaustive]\npub enum E { A }',
      '#[non_exhaustive]\npub enum E { A, B }',
      'E gains `B`',
    ],
    ['pub struct S { a: u8 }', 'pub struct S { a: u8, pub b: u8 }', 'S gains `b`'],
    [
      '#[derive(Clone, Debug)]\npub struct S;',
      '#[derive(Debug)]\npub struct S;',
      '! S no longer implements `Clone`',
    ],
    [
      'pub struct S;\nimpl S { pub fn f(&self) -> Self {} }',
      'pub struct S;\nimpl S { pub fn f(&mut self) -> S {} }',
      '! S.f now takes `&mut self` instead of `&self`',
    ],
  ]);
});
