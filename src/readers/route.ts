export interface Input {
  name: string;
  required: boolean;
}

export interface Route {
  /** In capitals; `ANY` when it takes all. */
  method: string;
  url: string;
  line: number;
  handler?: string;
  request?: string;
  response?: string;
  /** The success status, where it is declared. */
  success?: string;
  statuses: string[];
  guards: string[];
  /** Query parameters, headers and body fields. */
  inputs?: Input[];
  outputs?: string[];
  /** The declared types of the path's parameters, in the path's order. */
  pathTypes?: { name: string; type?: string }[];
  deprecated?: boolean;
  /** Declared on a router that nothing mounts, under this path of its own. */
  unmounted?: boolean;
  localUrl?: string;
  /** From an API description, not from code. */
  described?: boolean;
}

export const httpMethod = /^(get|post|put|patch|delete|head|options|all|any)$/i;

export function methodOf(name: string): string {
  return name.toUpperCase().replace(/^ALL$/, 'ANY');
}

export function joinUrl(...parts: (string | undefined)[]): string {
  return `/${parts.filter(Boolean).join('/')}`.replace(/\/{2,}/g, '/');
}

/** For frameworks that serve `/a/` and `/a` alike. */
export function trimmedUrl(...parts: (string | undefined)[]): string {
  return joinUrl(...parts).replace(/(.)\/$/, '$1');
}

/** Whether a middleware, dependency or annotation decides who may call a route, going by its name. */
export function isAccessGuard(guard: string): boolean {
  return /auth(?!or(?!i[sz]))|guard|login|logged|jwt|permission|admin|superuser|role|protect|secur|current_?(active_?)?user|verify_?(token|user|key|sig)|api_?key|bearer|csrf|require_?(user|scope|session|token)/i.test(
    guard,
  );
}
