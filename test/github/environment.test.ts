import { connectionFrom, isOtherSite } from '../../src/github/environment.js';

it.each([
  ['github.com', false],
  ['ssh.github.com', false],
  ['GitHub.com', false],
  ['work-alias', false],
  [undefined, false],
  ['notgithub.com', true],
  ['git.example', true],
])('takes %s for another site than github.com: %s', (host, expected) => {
  expect(isOtherSite(host, 'https://github.com')).toBe(expected);
});

it.each([
  [{}, 'https://api.github.com'],
  [{ GITHUB_SERVER_URL: 'https://acme.ghe.com/' }, 'https://api.acme.ghe.com'],
  [{ GITHUB_SERVER_URL: 'https://git.example', GITHUB_API_URL: '' }, 'https://git.example/api/v3'],
  [
    { GITHUB_SERVER_URL: 'https://git.example', GITHUB_API_URL: 'https://api.example' },
    'https://api.example',
  ],
])('finds the API from %j', (env, apiUrl) => {
  expect(connectionFrom(env).apiUrl).toBe(apiUrl);
});
