import { Global, Module } from '@nestjs/common';
import { Authenticator } from '../access/authenticator.js';
import { Feature } from '../core/features/feature.js';
import { UsersModule } from '../users/users.module.js';
import { AccessTokens } from './access-tokens.js';
import { AccountsController } from './admin/accounts.controller.js';
import { AccountsService } from './admin/accounts.service.js';
import { Appointments } from './admin/appointments.js';
import { ApiKeyEntity } from './api-keys/api-key.entity.js';
import { ApiKeysController } from './api-keys/api-keys.controller.js';
import { ApiKeysService } from './api-keys/api-keys.service.js';
import { KeyHolders } from './api-keys/key-holders.js';
import { AUDIT_ACTIONS } from './audit-actions.js';
import { AuthHousekeeping } from './auth-housekeeping.js';
import { AuthController } from './auth.controller.js';
import { CaptchaController } from './captcha/captcha.controller.js';
import { Captcha } from './captcha/captcha.js';
import { Challenges } from './captcha/challenges.js';
import { CredentialCheck } from './credential-check.js';
import { IntrospectionController } from './introspection.controller.js';
import { Lockout } from './lockout.js';
import { LoginService } from './login.service.js';
import { AccountMails } from './mails/account-mails.js';
import { MailedTokenEntity } from './mails/mailed-token.entity.js';
import { AddressKeys1797600000005 } from './migrations/1797600000005-address-keys.js';
import { ApiKeys1797600000011 } from './migrations/1797600000011-api-keys.js';
import { Captcha1797600000012 } from './migrations/1797600000012-captcha.js';
import { StricterLogins1797600000013 } from './migrations/1797600000013-stricter-logins.js';
import { AnnounceEndedLogins1797600000022 } from './migrations/1797600000022-announce-ended-logins.js';
import { CodeCheck } from './one-time-codes/code-check.js';
import { OutsideAccounts } from './outside/outside-accounts.js';
import { OutsideIdentityEntity } from './outside/outside-identity.entity.js';
import { PassportAuthenticator } from './passport-authenticator.js';
import { Principals } from './principals.js';
import { EmailService } from './recovery/email.service.js';
import { PasswordService } from './recovery/password.service.js';
import { RecoveryController } from './recovery/recovery.controller.js';
import { RegistrationService } from './registration.service.js';
import { KeyCheck } from './secrets/key-check.js';
import { SharedSecretEntity } from './secrets/shared-secret.entity.js';
import { SessionActivity } from './sessions/session-activity.js';
import { RefreshTokenEntity, SessionEntity } from './sessions/session.entity.js';
import { SessionsController } from './sessions/sessions.controller.js';
import { SessionsService } from './sessions/sessions.service.js';
import { BasicStrategy } from './strategies/basic.strategy.js';
import { JwtStrategy } from './strategies/jwt.strategy.js';
import { TokenCarriers } from './token-carriers.js';
import { TokensModule } from './tokens/tokens.module.js';
import { TotpController } from './totp/totp.controller.js';
import { TotpService } from './totp/totp.service.js';

@Feature({
  entities: [
    SessionEntity,
    RefreshTokenEntity,
    OutsideIdentityEntity,
    MailedTokenEntity,
    ApiKeyEntity,
    SharedSecretEntity,
  ],
  migrations: [
    AddressKeys1797600000005,
    ApiKeys1797600000011,
    Captcha1797600000012,
    StricterLogins1797600000013,
    AnnounceEndedLogins1797600000022,
  ],
  permissions: { 'tokens:introspect': ['ROLE_ADMIN'] },
  auditActions: AUDIT_ACTIONS,
  tags: {
    Authentication: 'Register, log in and out, and manage logins',
    Credentials: 'Password, e-mail address, second factor and API keys',
  },
})
// Global for the sake of the guard, which cannot import this module.
@Global()
@Module({
  imports: [TokensModule, UsersModule],
  controllers: [
    AuthController,
    CaptchaController,
    SessionsController,
    IntrospectionController,
    RecoveryController,
    TotpController,
    ApiKeysController,
    AccountsController,
  ],
  providers: [
    { provide: Authenticator, useClass: PassportAuthenticator },
    AccessTokens,
    AccountMails,
    AccountsService,
    ApiKeysService,
    Appointments,
    AuthHousekeeping,
    BasicStrategy,
    Captcha,
    Challenges,
    CodeCheck,
    CredentialCheck,
    EmailService,
    JwtStrategy,
    KeyCheck,
    KeyHolders,
    Lockout,
    LoginService,
    OutsideAccounts,
    PasswordService,
    Principals,
    RegistrationService,
    SessionActivity,
    SessionsService,
    TokenCarriers,
    TotpService,
  ],
  exports: [
    Appointments,
    Authenticator,
    CredentialCheck,
    KeyCheck,
    Lockout,
    LoginService,
    PasswordService,
    SessionsService,
  ],
})
export class AuthModule {}
