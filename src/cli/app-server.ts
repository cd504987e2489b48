import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import sirv from 'sirv';
import { InputError } from 'wowa-gpu';
import { option, phrase } from '../wording/messages.js';

const LOOPBACK = '127.0.0.1';
const LAST_PORT = 65_535;

const CAUSES: Record<string, string> = {
  EADDRINUSE: 'is in use',
  EACCES: 'needs more rights than this user has',
};

/** Serves the built app on loopback, and gives its address. Port 0 takes a free one. */
export async function serveApp(port: number): Promise<string> {
  if (!Number.isInteger(port) || port < 0 || port > LAST_PORT) {
    throw new InputError(phrase`${option('port')} must be a whole number from 0 to ${LAST_PORT}.`);
  }
  const root = dirname(createRequire(import.meta.url).resolve('wowa-gpu/package.json'));
  const folder = join(root, 'dist', 'app');
  if (!existsSync(folder)) throw new Error('The app is not built. Run npm run build first.');
  const files = sirv(folder, { etag: true });
  const server = createServer((request, response) => {
    // The app's files are small, and the library throws on a range that runs backwards.
    delete request.headers.range;
    response.setHeader('Content-Security-Policy', "frame-ancestors 'none'");
    response.setHeader('X-Content-Type-Options', 'nosniff');
    response.setHeader('Cache-Control', 'no-cache');
    files(request, response);
  });
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''];
    if (!cause) throw error;
    throw new InputError(phrase`Port ${port} ${cause}. Choose another with ${option('port')}.`);
  }
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}
