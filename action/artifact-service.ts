import { createHash } from 'node:crypto';
import { setSecret } from '@actions/core';
import { strToU8, zipSync } from 'fflate';
import * as z from 'zod';
import { createTransport, defaultPatience } from '../src/github/transport.js';
import type { StoredFile } from '../src/jobs/job.js';

/** What the runner gives a step in `ACTIONS_RESULTS_URL` and `ACTIONS_RUNTIME_TOKEN`. */
export interface ArtifactService {
  url: string;
  token: string;
}

const servicePath = '/twirp/github.actions.results.api.v1.ArtifactService';
const mimeType = 'application/zip';
const patience = { ...defaultPatience, timeoutMs: 300_000 };

const claims = z.object({ scp: z.string() });
const created = z.object({ ok: z.literal(true), signed_upload_url: z.url() });
const finalized = z.object({ ok: z.literal(true) });

/**
 * Makes the requests that @actions/artifact makes, and a test holds it to that. That package cannot
 * be given a `fetch`, and each of its two HTTP clients has proxy rules of its own.
 */
export async function uploadArtifact(
  service: ArtifactService,
  name: string,
  files: readonly StoredFile[],
): Promise<void> {
  const zip = zipSync(Object.fromEntries(files.map((file) => [file.name, strToU8(file.content)])));
  const artifact = { ...jobOf(service.token), name };
  const creation = { ...artifact, version: 7, mime_type: mimeType };
  const { signed_upload_url: address } = await call(service, 'CreateArtifact', creation, created);
  const signature = new URL(address).searchParams.get('sig');
  if (signature) setSecret(signature);

  await store(address, new Uint8Array(zip));
  const hash = `sha256:${createHash('sha256').update(zip).digest('hex')}`;
  await call(service, 'FinalizeArtifact', { ...artifact, size: `${zip.length}`, hash }, finalized);
}

/** The token is a JWT with the scope `Actions.Results:RUN:JOB`. */
function jobOf(token: string): Record<string, string> {
  const payload = Buffer.from(token.split('.')[1] ?? '', 'base64url').toString();
  const { scp } = claims.parse(JSON.parse(payload));
  const [, run, job] = /(?:^| )Actions\.Results:([^: ]+):([^: ]+)/.exec(scp) ?? [];
  if (!run || !job) throw new Error("the runner's token names no job");
  return { workflow_run_backend_id: run, workflow_job_run_backend_id: job };
}

async function call<Answer>(
  { url, token }: ArtifactService,
  method: string,
  body: object,
  answer: z.ZodType<Answer>,
): Promise<Answer> {
  const headers = { 'content-type': 'application/json' };
  const request = { method: 'POST', headers, body: JSON.stringify(body) };
  const response = await send(new URL(`${servicePath}/${method}`, url).href, request, token);
  const parsed = answer.safeParse(await response.json());
  if (!parsed.success) throw new Error(`${method} was not accepted`);
  return parsed.data;
}

/** One block, and then the list of blocks that makes it a file. The address is its own credential. */
async function store(address: string, zip: Uint8Array<ArrayBuffer>): Promise<void> {
  const block = Buffer.from('report').toString('base64');
  const query = address.includes('?') ? `${address}&` : `${address}?`;
  await send(`${query}comp=block&blockid=${block}`, { method: 'PUT', body: zip });
  await send(`${query}comp=blocklist`, {
    method: 'PUT',
    headers: { 'content-type': 'application/xml', 'x-ms-blob-content-type': mimeType },
    body: `<?xml version="1.0" encoding="utf-8"?><BlockList><Latest>${block}</Latest></BlockList>`,
  });
}

async function send(url: string, request: RequestInit, token?: string): Promise<Response> {
  const transport = createTransport({
    origins: [new URL(url).origin],
    token: () => Promise.resolve(token),
    renewable: false,
    patience,
  });
  const response = await transport(url, request);
  if (response.ok) return response;
  const [, cause] = /"msg":\s*"([^"]*)"/.exec(await response.text()) ?? [];
  throw new Error(`HTTP ${response.status}${cause ? `: ${cause}` : ''}`);
}
