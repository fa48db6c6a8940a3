import { SetMetadata, type Type } from '@nestjs/common';
import type { EntityManager, QueryRunner } from 'typeorm';
import { allowAuditActions } from '../audit/audit.js';
import { type ConstraintErrors, explainConstraints } from '../database/database-errors.js';
import { addTranslations, type Translations } from '../languages/languages.js';

export type BuiltInRole = 'ROLE_USER' | 'ROLE_LIBRARIAN' | 'ROLE_ADMIN';

/** For each permission, the roles that are given it once, when it is new. ROLE_ADMIN always is. */
export type PermissionGrants = Record<string, readonly BuiltInRole[]>;

/** Its name ends in a 13-digit timestamp, as in TypeORM, and that decides the order. */
export type Migration = Type<{ name?: string; up(runner: QueryRunner): Promise<unknown> }>;

export interface FeatureDeclaration {
  /** Their tables are backed up. */
  entities?: Type[];
  /** Tables that need no backup, such as those that triggers fill. */
  derivedTables?: string[];
  migrations?: Migration[];
  /** What its migrations make besides tables and the functions of triggers. A restore drops these from an unused database. */
  functions?: string[];
  sequences?: string[];
  /** Runs at each start, in the transaction of the migrations. */
  afterMigrations?: (tx: EntityManager, permissions: PermissionGrants) => Promise<void>;
  permissions?: PermissionGrants;
  auditActions?: string[];
  /** By constraint name, what the client is told when a write violates it. */
  constraints?: ConstraintErrors;
  /** The descriptions of its sections in Swagger UI. */
  tags?: Record<string, string>;
  /** Of its messages. One for a built-in key replaces the built-in text. */
  translations?: Translations;
}

export const FEATURE = Symbol('feature');

/** Put beside `@Module()`: what the module needs of the database and of access control. */
export function Feature(declaration: FeatureDeclaration): ClassDecorator {
  // These are asked for by plain functions, which nothing is injected into.
  explainConstraints(declaration.constraints ?? {});
  allowAuditActions(declaration.auditActions ?? []);
  addTranslations(declaration.translations ?? {});
  return SetMetadata(FEATURE, declaration);
}
