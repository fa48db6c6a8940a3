import { Module } from '@nestjs/common';
import { AccessModule } from '../access/access.module.js';
import { BooksModule } from '../books/books.module.js';
import { taken } from '../core/database/database-errors.js';
import { fail, msg } from '../core/errors/api-error.js';
import { Feature } from '../core/features/feature.js';
import { ImportsModule } from '../imports/imports.module.js';
import { UsersModule } from '../users/users.module.js';
import { BulkController } from './bulk/bulk.controller.js';
import { BulkService } from './bulk/bulk.service.js';
import { CatalogueController } from './catalogue/catalogue.controller.js';
import { CatalogueService } from './catalogue/catalogue.service.js';
import { ShelfListEntity } from './catalogue/shelf-list.entity.js';
import { ShelfListsController } from './catalogue/shelf-lists.controller.js';
import { ShelfListsService } from './catalogue/shelf-lists.service.js';
import { CopiesController } from './copies/copies.controller.js';
import { CopiesService } from './copies/copies.service.js';
import { CopyLists } from './copies/copy-lists.js';
import { Desk } from './desk/desk.js';
import { IdempotencyRecordEntity } from './desk/idempotency.js';
import { FeesController } from './fees/fees.controller.js';
import { FeesService } from './fees/fees.service.js';
import { HoldLists } from './holds/hold-lists.js';
import { HoldsController } from './holds/holds.controller.js';
import { HoldsService } from './holds/holds.service.js';
import { CopyImporter } from './imports/copy-importer.js';
import { LendingExportsController } from './imports/exports.controller.js';
import { LendingExports } from './imports/exports.js';
import { LendingImportsController } from './imports/lending-imports.controller.js';
import { LoanImporter } from './imports/loan-importer.js';
import { ReaderImporter } from './imports/reader-importer.js';
import { LabelsController } from './labels/labels.controller.js';
import { LabelsService } from './labels/labels.service.js';
import { PrintQueueService } from './labels/print-queue.service.js';
import { DueDatesController } from './loans/due-dates.controller.js';
import { DueDatesService } from './loans/due-dates.service.js';
import { LoanLists } from './loans/loan-lists.js';
import { LoansController } from './loans/loans.controller.js';
import { LoansService } from './loans/loans.service.js';
import { ReturnsService } from './loans/returns.service.js';
import { ScanController } from './loans/scan.controller.js';
import { UndoScansService } from './loans/undo-scans.service.js';
import { LoginsController } from './logins/logins.controller.js';
import { LoginsService } from './logins/logins.service.js';
import { MergeController } from './merging/merge.controller.js';
import { MergeService } from './merging/merge.service.js';
import { Lending1797600000007 } from './migrations/1797600000007-lending.js';
import { ReaderLanguage1797600000015 } from './migrations/1797600000015-reader-language.js';
import { FeeLinks1797600000017 } from './migrations/1797600000017-fee-links.js';
import { CurrencyDigits1797600000018 } from './migrations/1797600000018-currency-digits.js';
import { CoarseTimes1797600000019 } from './migrations/1797600000019-coarse-times.js';
import { IdempotencyReader1797600000020 } from './migrations/1797600000020-idempotency-reader.js';
import { AccountAddress1797600000021 } from './migrations/1797600000021-account-address.js';
import { UndoingImports1797600000025 } from './migrations/1797600000025-undoing-imports.js';
import { ReaderLogins1797600000029 } from './migrations/1797600000029-reader-logins.js';
import { LapsingHolds1797600000030 } from './migrations/1797600000030-lapsing-holds.js';
import { UndoingScans1797600000031 } from './migrations/1797600000031-undoing-scans.js';
import { NameSearch1797600000032 } from './migrations/1797600000032-name-search.js';
import { QueueOrder1797600000033 } from './migrations/1797600000033-queue-order.js';
import { YearEnds1797600000034 } from './migrations/1797600000034-year-ends.js';
import { Reports1797600000035 } from './migrations/1797600000035-reports.js';
import { PrintQueue1797600000036 } from './migrations/1797600000036-print-queue.js';
import { Shelves1797600000039 } from './migrations/1797600000039-shelves.js';
import { PolicyController } from './policy/policy.controller.js';
import { PolicyEntity } from './policy/policy.entity.js';
import { PolicyService } from './policy/policy.service.js';
import { ReaderLists } from './readers/reader-lists.js';
import { ReadersController } from './readers/readers.controller.js';
import { ReadersService } from './readers/readers.service.js';
import { CopyEntity } from './records/copy.entity.js';
import { FeeTotalEntity } from './records/fee-total.entity.js';
import { FeeEntity } from './records/fee.entity.js';
import { HoldEntity } from './records/hold.entity.js';
import { LoanEntity } from './records/loan.entity.js';
import { ReaderChangeEntity } from './records/reader-change.entity.js';
import { ReaderEntity } from './records/reader.entity.js';
import { LendingJobs } from './scheduled/lending-jobs.js';
import { NoticeMails } from './scheduled/notice-mails.js';
import { StatisticsController } from './statistics/statistics.controller.js';
import { LeaversJob } from './year-end/leavers-job.js';
import { YearEndController } from './year-end/year-end.controller.js';
import { ClassMoveEntity, YearEndEntity } from './year-end/year-end.entity.js';
import { YearEndService } from './year-end/year-end.service.js';

@Feature({
  entities: [
    PolicyEntity,
    CopyEntity,
    ReaderEntity,
    ReaderChangeEntity,
    LoanEntity,
    HoldEntity,
    FeeEntity,
    IdempotencyRecordEntity,
    YearEndEntity,
    ClassMoveEntity,
    FeeTotalEntity,
    ShelfListEntity,
  ],
  migrations: [
    Lending1797600000007,
    ReaderLanguage1797600000015,
    FeeLinks1797600000017,
    CurrencyDigits1797600000018,
    CoarseTimes1797600000019,
    IdempotencyReader1797600000020,
    AccountAddress1797600000021,
    UndoingImports1797600000025,
    ReaderLogins1797600000029,
    LapsingHolds1797600000030,
    UndoingScans1797600000031,
    NameSearch1797600000032,
    QueueOrder1797600000033,
    YearEnds1797600000034,
    Reports1797600000035,
    PrintQueue1797600000036,
    Shelves1797600000039,
  ],
  functions: ['new_lending_code', 'new_lending_id'],
  sequences: ['lending_codes', 'loan_ids', 'hold_ids', 'fee_ids'],
  permissions: {
    'lending:own': ['ROLE_USER', 'ROLE_LIBRARIAN'],
    'lending:desk': ['ROLE_LIBRARIAN'],
    'lending:policy': ['ROLE_LIBRARIAN'],
    'readers:logins': ['ROLE_LIBRARIAN'],
  },
  auditActions: [
    'lending.overridden',
    'lending.policy_changed',
    'reader.linked',
    'reader.unlinked',
    'reader.deleted',
    'reader.logins_made',
    'reader.login_reset',
    'fee.entered',
    'loan.due_date_changed',
    'loans.extended',
    'loan.undone',
    'return.undone',
    'hold.moved',
    'books.merged',
    'year.ended',
    'year.end_undone',
    'reader.readmitted',
    'readers.changed',
    'copies.changed',
  ],
  constraints: {
    copies_barcode_unique: taken('barcode', msg`Another copy has that barcode`),
    copies_book_fk: () => fail.conflict`The book has copies; delete those first`,
    readers_card_unique: taken('card', msg`Another reader has that card`),
    readers_user_unique: taken('userId', msg`That account is linked to another reader`),
    readers_user_fk: () => fail.notFound`There is no such account`,
  },
  tags: {
    Copies: 'The things on the shelves',
    Readers: 'People with a card, and what they owe',
    Loans: 'Lending, returning and renewing',
    Holds: 'Queues for books',
    'Lending policy': 'The calendar, the limits and the fines',
  },
})
@Module({
  imports: [AccessModule, BooksModule, ImportsModule, UsersModule],
  controllers: [
    CopiesController,
    ReadersController,
    LoginsController,
    FeesController,
    LoansController,
    DueDatesController,
    ScanController,
    StatisticsController,
    HoldsController,
    PolicyController,
    LabelsController,
    LendingImportsController,
    LendingExportsController,
    MergeController,
    YearEndController,
    BulkController,
    CatalogueController,
    ShelfListsController,
  ],
  providers: [
    BulkService,
    CatalogueService,
    CopiesService,
    CopyImporter,
    CopyLists,
    Desk,
    DueDatesService,
    FeesService,
    HoldLists,
    HoldsService,
    LabelsService,
    LeaversJob,
    LendingExports,
    LendingJobs,
    LoanImporter,
    LoanLists,
    LoansService,
    LoginsService,
    MergeService,
    NoticeMails,
    PolicyService,
    PrintQueueService,
    ReaderImporter,
    ReaderLists,
    ReadersService,
    ReturnsService,
    ShelfListsService,
    UndoScansService,
    YearEndService,
  ],
  exports: [PolicyService],
})
export class LendingModule {}
