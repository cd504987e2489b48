import { isIP } from 'node:net';
import { messageOf, refusal } from '../support/errors.js';

const REDIS_PORT = 6379;

/** A Redis server. Only `options` holds the password. */
export interface RedisAddress {
  /** For messages. */
  readonly name: string;
  readonly options: {
    host: string;
    port: number;
    db: number;
    username?: string;
    password?: string;
    tls?: { servername?: string };
  };
  /** The message of an error, without the password. The client's errors are never passed on whole. */
  readonly explain: (error: unknown) => string;
}

export function parseAddress(text: string): RedisAddress {
  try {
    return addressOf(new URL(text));
  } catch {
    // Neither the text nor the parser's error is shown: in a broken URL, any part may be the password.
    throw refusal(
      'redis',
      'must be a URL such as redis://HOST:6379, or rediss://USER:PASSWORD@HOST:6380/0 for TLS. ' +
        'In a password, percent-encode the characters / ? # and %',
    );
  }
}

function addressOf(url: URL): RedisAddress {
  const { protocol, hostname, pathname } = url;
  const valid = /^rediss?:$/.test(protocol) && hostname && /^(\/\d*)?$/.test(pathname);
  if (!valid || url.search || url.hash || url.port === '0')
    throw new Error('This is no Redis URL.');
  const host = hostname.replace(/^\[|\]$/g, '');
  const port = Number(url.port || REDIS_PORT);
  const db = Number(pathname.slice(1));
  const [username, password] = [url.username, url.password].map(
    (part) => decodeURIComponent(part) || undefined,
  );
  if (username && !password) throw new Error('A lone name may be meant as the password.');
  const tls = protocol === 'rediss:' ? { servername: isIP(host) ? undefined : host } : undefined;
  return {
    name: `${protocol}//${hostname}:${port}${db > 0 ? `/${db}` : ''}`,
    options: { host, port, db, username, password, tls },
    explain(error) {
      // Node reports a name with several addresses as one error without a message.
      const message = messageOf(error instanceof AggregateError ? error.errors[0] : error);
      return (password ? message.replaceAll(password, '***') : message).replace(/\.$/, '');
    },
  };
}
