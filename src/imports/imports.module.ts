import { Module } from '@nestjs/common';
import { Feature } from '../core/features/feature.js';
import { ImportSlots } from './import-slots.js';
import { ImportEntity } from './import.entity.js';
import { ImportService } from './import.service.js';
import { Importers } from './importer.js';
import { ImportsController } from './imports.controller.js';
import { Imports1797600000008 } from './migrations/1797600000008-imports.js';
import { UpdatedCount1797600000024 } from './migrations/1797600000024-updated-count.js';
import { UndoService } from './undo.service.js';

@Feature({
  entities: [ImportEntity],
  migrations: [Imports1797600000008, UpdatedCount1797600000024],
  auditActions: ['import.made', 'import.undone'],
  tags: { Imports: 'What was imported, and undoing it' },
})
@Module({
  controllers: [ImportsController],
  providers: [Importers, ImportService, ImportSlots, UndoService],
  exports: [Importers, ImportService],
})
export class ImportsModule {}
