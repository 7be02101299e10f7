import { namesProxy, proxyFor } from '../../src/system/proxy-rules.js';

function hostFor(target, env) {
  return proxyFor(new URL(target), env)?.hostname;
}

it.each([
  ['http', { http_proxy: 'a', https_proxy: 'b', all_proxy: 'c' }, 'a'],
  ['https', { http_proxy: 'a', https_proxy: 'b', HTTPS_PROXY: 'c' }, 'b'],
  ['https', { https_proxy: '', HTTPS_PROXY: 'c', all_proxy: 'd' }, 'c'],
  ['https', { http_proxy: 'a' }, undefined],
  ['http', { https_proxy: 'b' }, undefined],
  ['http', { HTTP_PROXY: 'a' }, undefined],
  ['http', { HTTP_PROXY: 'a', all_proxy: 'c', ALL_PROXY: 'd' }, 'c'],
  ['https', { ALL_PROXY: 'd' }, 'd'],
  ['https', { ALL_PROXY: 'd', NO_PROXY: 'shop.test' }, undefined],
  ['https', { ALL_PROXY: 'd', no_proxy: 'other.test', NO_PROXY: 'shop.test' }, 'd'],
])('for %s with %j, goes through %s', (scheme, env, proxy) => {
  expect(hostFor(`${scheme}://shop.test`, env)).toBe(proxy);
});

it.each([
  ['proxy.test:3128', 'http://proxy.test:3128/'],
  ['proxy.test', 'http://proxy.test:1080/'],
  ['http://proxy.test:80/', 'http://proxy.test/'],
  ['https://proxy.test', 'https://proxy.test/'],
  ['ann:12@proxy.test', 'http://ann:12@proxy.test:1080/'],
  ['[::1]:3128', 'http://[::1]:3128/'],
  ['socks5h://proxy.test', 'socks5://proxy.test:1080'],
])('reads %s as %s', (all_proxy, href) => {
  expect(proxyFor(new URL('https://shop.test'), { all_proxy }).href).toBe(href);
});

it.each([
  ['127.0.0.1', '', false],
  ['localhost', '', false],
  ['127.0.0.1', 'localhost', false],
  ['shop.test', '*', true],
  ['shop.test', 'other.test,*', false],
  ['api.shop.test', '*.shop.test', false],
  ['api.shop.test', 'other.test, SHOP.test', true],
  ['shop.test', '.shop.test', true],
  ['shop.test.', 'shop.test', true],
  ['workshop.test', 'shop.test', false],
  ['shop.test:8080', 'shop.test', true],
  ['shop.test:8080', 'shop.test:8080', false],
  ['127.0.0.1', '127.0.0.1', true],
  ['127.0.0.1', '0.0.1', false],
  ['127.0.0.1', '127.0.0.0/8', true],
  ['127.0.0.1', '127.0.1.0/24', false],
  ['127.0.0.1', '127.0.0.1/33', false],
  ['[::1]', '0:0:0:0:0:0:0:1', true],
  ['[fd00::7]', '10.0.0.0/8,fd00::/8', true],
])('%s with no_proxy=%s goes direct: %s', (host, no_proxy, direct) => {
  expect(hostFor(`http://${host}`, { http_proxy: 'a', no_proxy })).toBe(direct ? undefined : 'a');
});

it.each(['ftp://ann:secret@proxy.test', 'http://ann:secret@'])('refuses %s unquoted', (value) => {
  expect(() => hostFor('https://shop.test', { HTTPS_PROXY: value })).toThrow(
    /^HTTPS_PROXY is not the address of an HTTP, HTTPS or SOCKS5 proxy\. Write it as http:\/\/HOST:PORT\.$/,
  );
});

it('leaves `fetch` alone unless a variable that counts is set', () => {
  expect(namesProxy({ http_proxy: '', HTTP_PROXY: 'a', no_proxy: 'b' })).toBe(false);
  expect(namesProxy({ ALL_PROXY: 'a' })).toBe(true);
});
