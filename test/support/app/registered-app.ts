import { createHmac, generateKeyPairSync, randomBytes, randomUUID, sign } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';

export const manifest = parse(readFileSync(new URL('../../../app.yml', import.meta.url), 'utf8'));

export function deliveryHeaders(secret, event, body, guid = randomUUID()) {
  return {
    'content-type': 'application/json',
    'x-github-event': event,
    'x-github-delivery': guid,
    'x-hub-signature-256': `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`,
  };
}

let keys;

/** GitHub's side of the App: its keys, its installations and the deliveries made to it. */
export class RegisteredApp {
  id = 4100;
  slug = 'sounding';
  login = 'sounding[bot]';
  secret = randomBytes(16).toString('hex');
  registrationCode = randomUUID();
  tokenSeconds = 3600;
  installations = new Map();
  issuedTokens = [];
  /** Every attempt at a delivery, oldest first. */
  attempts = [];
  /** Set by `startApp`. Until then deliveries fail, as they do while the App is down. */
  webhookUrl;

  constructor(hub) {
    this.hub = hub;
    keys ??= generateKeyPairSync('rsa', { modulusLength: 2048 });
    const { publicKey, privateKey } = keys;
    this.publicKey = publicKey;
    this.privateKey = privateKey.export({ format: 'pem', type: 'pkcs1' });
  }

  get env() {
    return {
      APP_ID: String(this.id),
      PRIVATE_KEY: this.privateKey,
      WEBHOOK_SECRET: this.secret,
      GITHUB_API_URL: this.hub.apiUrl,
    };
  }

  signJwt() {
    const claims = { iss: this.id, exp: Math.floor(Date.now() / 1000) + 600 };
    const text = [{ alg: 'RS256', typ: 'JWT' }, claims]
      .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
      .join('.');
    return `${text}.${sign('sha256', Buffer.from(text), this.privateKey).toString('base64url')}`;
  }

  /** One installation for these repositories, with the permissions of app.yml. */
  install(...repositories) {
    const permissions = { ...manifest.default_permissions };
    const installation = { id: this.hub.nextId(), repositories, permissions };
    this.installations.set(installation.id, installation);
    return installation;
  }

  payload(repo, action, fields = {}) {
    const { id } = [...this.installations.values()].find((one) => one.repositories.includes(repo));
    return repo.event(action, { installation: { id }, ...fields });
  }

  /** `send(repo, 'pull_request.opened', { pull_request: pull })` */
  send(repo, name, fields) {
    const [event, action] = name.split('.');
    return this.deliver(event, this.payload(repo, action, fields));
  }

  /** Resolves to the status of the answer, or to 0 when there was none. */
  async deliver(event, payload, guid = randomUUID()) {
    const body = JSON.stringify(payload);
    const headers = deliveryHeaders(this.secret, event, body, guid);
    const signal = AbortSignal.timeout(10_000);
    const status = await fetch(this.webhookUrl, { method: 'POST', headers, body, signal })
      .then((response) => response.text().then(() => response.status))
      .catch(() => 0);
    this.attempts.push({
      id: 2n ** 61n + BigInt(this.attempts.length),
      guid,
      event,
      payload,
      status_code: status,
      delivered_at: new Date().toISOString(),
    });
    return status;
  }
}

export function registerApp(hub) {
  hub.app = new RegisteredApp(hub);
  return hub.app;
}
