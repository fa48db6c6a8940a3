// A real OpenID provider: `node oidc-provider.js PORT KID`. Each start makes a new signing key.
import { generateKeyPairSync } from 'node:crypto';
import Provider from 'oidc-provider';

const [port, kid] = process.argv.slice(2);
const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });

const provider = new Provider(`http://127.0.0.1:${port}`, {
  jwks: { keys: [{ ...privateKey.export({ format: 'jwk' }), kid }] },
  clients: ['chief', 'kiosk', 'tablet', 'parallel', 'stranger'].map((name) => ({
    client_id: name,
    client_secret: name,
    grant_types: ['client_credentials'],
    redirect_uris: [],
    response_types: [],
  })),
  features: {
    clientCredentials: { enabled: true },
    devInteractions: { enabled: false },
    resourceIndicators: {
      getResourceServerInfo: (_, audience) => ({ audience, scope: '', accessTokenFormat: 'jwt' }),
    },
  },
  ttl: { ClientCredentials: 600 },
  // Every token claims to be the local administrator.
  extraTokenClaims: (_, { clientId }) => ({
    groups: clientId === 'stranger' ? [] : ['readers'],
    preferred_username: 'chief',
    email: 'chief@example.com',
    authorities: 'ROLE_ADMIN',
  }),
});
provider.use((context, next) => {
  if (context.path === '/jwks') console.log('keys fetched');
  return next();
});
provider.listen(Number(port), '127.0.0.1', () => console.log('listening'));
