import type { QueryRunner } from 'typeorm';

/** By a `Clock` that is behind the database's, a login can be open though the database takes it for expired. */
export class AnnounceEndedLogins1797600000022 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TRIGGER announce_ended AFTER UPDATE OF ended ON sessions
        FOR EACH ROW WHEN (NOT OLD.ended AND OLD.expires_at <= now()) EXECUTE FUNCTION announce_change('sessions', 'id')`);
  }
}
