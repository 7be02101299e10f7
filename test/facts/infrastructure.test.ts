import { statementsOf } from '../support/surfaces.js';

function edit(path, before, ...replacements) {
  const after = replacements.reduce((text, [from, to]) => text.replace(from, to), before);
  return statementsOf('infrastructure permission', { [path]: before }, { [path]: after });
}

it('compares the image that a Dockerfile ships', async () => {
  const file =
    'ARG V=20\nFROM node:${V} AS base\nUSER node\nFROM base AS build\nEXPOSE 9229\nFROM base\nEXPOSE 80\n';
  expect(
    await edit('Dockerfile', file, ['20', '22'], ['USER node\n', ''], ['9229', '9230']),
  ).toEqual([
    'Dockerfile drops the user `node` and changes its base image from `node:20` to `node:22` [widens]',
  ]);
});

describe('Compose', () => {
  const file =
    'services:\n  db:\n    image: postgres:16\n    environment: [A=1]\n  web:\n    ports: ["80:80"]\n';

  it('tells what is opened and what is taken away', async () => {
    const replacements = [
      ['16', '16\n    ports: ["5432:5432"]'],
      [/web:[^]*/, 'cache: {image: redis, privileged: true}'],
    ];
    expect(await edit('compose.yaml', file, ...replacements)).toEqual([
      'web is no longer a Compose service [breaking]',
      'db gains the published port `5432:5432` [widens]',
      'cache is a new Compose service with the image `redis` and the setting `privileged` [widens]',
    ]);
  });

  it('does not take an override for a new service', async () => {
    const override = { 'compose.dev.yaml': 'services: {db: {restart: always}}' };
    expect(await statementsOf('infrastructure', { 'compose.yaml': file }, override)).toEqual([
      'db gains the restart policy `always` in `compose.dev.yaml`',
    ]);
  });

  it('takes the long syntax for no change', async () => {
    const replacements = [
      ['[A=1]', '{A: 1}'],
      ['"80:80"', '{published: 80, target: 80}'],
    ];
    expect(await edit('compose.yaml', file, ...replacements)).toEqual([]);
  });
});

it('compares Kubernetes workloads and roles', async () => {
  const file = `apiVersion: apps/v1
kind: Deployment
metadata: {name: web}
spec: {replicas: 2, template: {spec: {containers: [{securityContext: {runAsNonRoot: true}}]}}}
---
apiVersion: v1
kind: Role
metadata: {name: reader}
rules: [{resources: [pods], verbs: [get]}]
`;
  expect(
    await edit('k8s.yaml', file, ['2', '3'], ['true', 'false'], ['pods', 'pods, secrets']),
  ).toEqual([
    'Deployment/web drops the setting `runAsNonRoot` and changes its replica count from `2` to `3` [widens]',
    'Role/reader gains the permission `get secrets` [widens]',
  ]);
});

it('compares Terraform resources and honours `moved`', async () => {
  const file = `resource "aws_db_instance" "main" {}
resource "aws_s3_bucket" "old" {
  bucket = "\${join("-", ["a"])}" # {
  policy = <<EOT
  }
EOT
}
resource "aws_security_group" "web" {
  ingress {
    cidr_blocks = ["10.0.0.0/8"]
  }
}
`;
  const moved = 'moved {\n from = aws_s3_bucket.old\n to = aws_s3_bucket.new\n}';
  expect(
    await edit('main.tf', file, [/.*/, moved], ['"old"', '"new"'], ['10.0.0.0/8', '0.0.0.0/0']),
  ).toEqual([
    'aws_db_instance.main is no longer a Terraform resource; applying that deletes its data [breaking] [destructive]',
    'aws_security_group.web changes `ingress.cidr_blocks` from `["10.0.0.0/8"]` to `["0.0.0.0/0"]` [widens]',
  ]);
});

describe('workflow permissions', () => {
  const path = '.github/workflows/ci.yml';
  const permissions = 'permissions: {contents: read, issues: write}';
  const file = `on: [push]\n${permissions}\njobs:\n  test:\n    name: Test\n`;

  it('reports each grant that changes', async () => {
    expect(
      await edit(path, file, ['read, issues', 'write, id-token'], ['push', 'pull_request_target']),
    ).toEqual([
      'pull_request_target lets pull requests from forks start, with secrets, the job `test` of `ci.yml` [widens]',
      'contents: write replaces `read` for the job `test` of `ci.yml` [widens]',
      'id-token: write is now granted to the job `test` of `ci.yml` [widens]',
      'issues: write is no longer granted to the job `test` of `ci.yml`',
    ]);
  });

  it('takes a lifted limit for wider access, and a moved one for no change', async () => {
    expect(await edit(path, file, [permissions, ''])).toEqual([
      "permissions no longer limits the job `test` of `ci.yml`, so the repository's default applies [widens]",
    ]);
    expect(await edit(path, file, [permissions, ''], ['name: Test', permissions])).toEqual([]);
  });
});
