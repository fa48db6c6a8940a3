import { Module } from '@nestjs/common';
import { Feature } from '../core/features/feature.js';
import { LendingModule } from '../lending/lending.module.js';
import { BackupMaker } from './backups/backup-maker.js';
import { BackupsController } from './backups/backups.controller.js';
import { BackupsService } from './backups/backups.service.js';
import { Backups1797600000027 } from './migrations/1797600000027-backups.js';

@Feature({
  derivedTables: ['backups'],
  migrations: [Backups1797600000027],
  permissions: { 'backups:manage': ['ROLE_ADMIN'] },
  auditActions: ['backup.requested', 'backup.downloaded'],
})
@Module({
  imports: [LendingModule],
  controllers: [BackupsController],
  providers: [BackupMaker, BackupsService],
  exports: [BackupsService],
})
export class BackupsModule {}
