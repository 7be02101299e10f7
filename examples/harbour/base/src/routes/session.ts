import type { Context, Next } from 'hono';

export async function requireSkipper(c: Context, next: Next) {
  if (!c.get('skipper')) return c.text('Sign in first', 401);
  await next();
}
