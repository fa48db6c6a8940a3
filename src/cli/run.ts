import { parseArgs, type ParseArgsConfig } from 'node:util';
import { OperatorError, reasonOf } from '../core/errors/operator-error.js';
import { limitHeapGrowth, printFailure } from '../core/process.js';
import { VERSION } from '../core/version.js';
import type { AppOptions } from '../create-app.js';
import type { CommandOptions } from './with-database.js';

const HELP = `Usage: library-api [command]

  serve                    Serve the API (the default)
  migrate                  Bring the database up to date, and exit
  check                    List balances, addresses and links that an earlier release may have got wrong
  setup-link               Print a link that sets the library up, while it has no administrator
  admin USERNAME           Make an account an administrator; also enables and unlocks it
      --email ADDRESS        Create the account, and print its password
      --reset-password       Set a random password, and print it
      --remove-totp          Remove its second factor
  import FILE              Import books from CSV, TSV, .xlsx, .xls, .ods or MARC
      --as KIND              Import copies, readers or loans instead
      --columns LIST         Name the columns, as in title:B,author:Verfasser
      --encoding NAME        Read the text as windows-1251, gbk or the like
      --sheet NAME           Read this sheet of a workbook, by its name or number
      --date-order ORDER     Read 03/04/2027 as dayFirst or monthFirst
      --complete             Readers who are not in the file leave
      --dry-run              Report, and save nothing
      --json                 Print the report as JSON
  headings                 List the headings and layouts by which an import of books knows its columns
      --as KIND              Those of copies, readers or loans instead
  demo                     Fill an empty database with a small library in mid-term
  preset library           Let only staff change the catalogue and list the users
  keys list                List the signing keys
  keys rotate              Sign with a new key
  keys delete KID          Delete a retired key, and so refuse its tokens
  backup FILE              Write the whole database to a new file
  restore FILE             Load a backup into a database in which nothing is stored yet

  -h, --help               Show this text
  -v, --version            Show the version

Settings come from the environment or .env, and all are optional; see docs/configuration.md.
Every command works while the server runs.`;

const OPTIONS = {
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
  email: { type: 'string' },
  'reset-password': { type: 'boolean' },
  'remove-totp': { type: 'boolean' },
  as: { type: 'string' },
  columns: { type: 'string' },
  encoding: { type: 'string' },
  sheet: { type: 'string' },
  'date-order': { type: 'string' },
  complete: { type: 'boolean' },
  'dry-run': { type: 'boolean' },
  json: { type: 'boolean' },
} as const satisfies ParseArgsConfig['options'];

function parse(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new OperatorError(`${reasonOf(error).split('. ')[0] ?? ''}; see library-api --help`);
  }
}

type Flags = ReturnType<typeof parse>['values'];

interface Command {
  operand?: string;
  flags?: (keyof Flags)[];
  /** Makes a database where there is none: always, or only with this flag. */
  creates?: true | keyof Flags;
  run(options: CommandOptions, operand: string, flags: Flags): Promise<void>;
}

// Loaded on demand, so that --help is instant and the server carries no other command.
const commands = () => import('./commands.js');

const COMMANDS = new Map<string, Command>(
  Object.entries<Command>({
    serve: { creates: true, run: async (options) => (await import('../serve.js')).serve(options) },
    migrate: { creates: true, run: async (options) => (await commands()).migrateDatabase(options) },
    check: { run: async (options) => (await import('./check/check.js')).checkData(options) },
    'setup-link': { run: async (options) => (await commands()).printSetupLink(options) },
    admin: {
      operand: 'USERNAME',
      creates: 'email',
      flags: ['email', 'reset-password', 'remove-totp'],
      run: async (options, username, flags) =>
        (await commands()).appoint(options, username, {
          email: flags.email,
          resetPassword: flags['reset-password'],
          removeTotp: flags['remove-totp'],
        }),
    },
    import: {
      creates: true,
      operand: 'FILE',
      flags: ['dry-run', 'json', 'as', 'columns', 'encoding', 'sheet', 'date-order', 'complete'],
      run: async (options, path, flags) =>
        (await import('./import-file.js')).importFile(options, path, flags),
    },
    headings: {
      flags: ['as'],
      run: async (_, _operand, flags) =>
        (await import('./list-headings.js')).listHeadings(flags.as),
    },
    demo: {
      creates: true,
      run: async (options) => (await import('./demo/demo.js')).fillDemo(options),
    },
    preset: {
      operand: 'NAME',
      run: async (options, name) => (await import('./preset.js')).runPreset(options, name),
    },
    'keys list': { run: async (options) => (await commands()).listKeys(options) },
    'keys rotate': { run: async (options) => (await commands()).rotateKey(options) },
    'keys delete': {
      operand: 'KID',
      run: async (options, kid) => (await commands()).deleteKey(options, kid),
    },
    backup: {
      operand: 'FILE',
      run: async (options, path) => (await commands()).backUp(options, path),
    },
    restore: {
      creates: true,
      operand: 'FILE',
      run: async (options, path) => (await commands()).restore(options, path),
    },
  }),
);

async function run(args: string[], options: AppOptions): Promise<void> {
  const { values: flags, positionals } = parse(args);
  if (flags.help || flags.version) {
    console.log(flags.help ? HELP : VERSION);
    return;
  }

  const name = positionals.splice(0, positionals[0] === 'keys' ? 2 : 1).join(' ') || 'serve';
  const command = COMMANDS.get(name);
  if (!command) throw new OperatorError(`There is no command "${name}"; see library-api --help`);
  const { operand, flags: allowed = [], creates } = command;
  if (
    positionals.length !== (operand ? 1 : 0) ||
    Object.keys(flags).some((flag) => !allowed.includes(flag as keyof Flags))
  ) {
    throw new OperatorError(
      ['Usage: library-api', name, operand ?? [], allowed.map((flag) => `[--${flag}]`)]
        .flat()
        .join(' '),
    );
  }
  const mayCreate = creates === true || (creates !== undefined && creates in flags);
  await command.run({ ...options, mayCreate }, positionals[0] ?? '', flags);
}

/** The `library-api` command, as the whole of a process: it reports failure, and then exits. */
export async function runCommand(options: AppOptions = {}): Promise<void> {
  limitHeapGrowth();
  try {
    await run(process.argv.slice(2), options);
  } catch (error) {
    printFailure(error);
    process.exitCode = 1;
  }
  // Output gets a moment to drain, but a socket to a silent server must not keep the process alive.
  setTimeout(() => process.exit(), 1000).unref();
}
