import { type FileHandle, mkdir, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { UUID } from '../../core/http/validation/fields.js';

export interface BackupName {
  id: string;
  /** In whole seconds. */
  at: Date;
}

const NAME = /^library-(\d{4}-\d\d-\d\dT\d\d)(\d\d)(\d\d)Z-(\w+)-([\da-f-]{36})\.backup(\.part)?$/;

/** One library's files in the backup folder. Any other file there is never touched. */
export class BackupFolder {
  constructor(
    private readonly folder: string,
    private readonly tag: string,
  ) {}

  /** A folder that cannot be read holds none. The next backup then fails, and says why. */
  async list(): Promise<(BackupName & { isPart: boolean })[]> {
    const names = await readdir(this.folder).catch(() => []);
    return names.flatMap((name) => {
      const [, hour, minute, second, tag, id = '', part] = NAME.exec(name) ?? [];
      const at = new Date(`${[hour, minute, second].join(':')}Z`);
      return tag === this.tag && UUID.test(id) && at.getTime()
        ? { id, at, isPart: Boolean(part) }
        : [];
    });
  }

  /** The path to write to. The file gets its real name only once it is whole and proved. */
  async begin(backup: BackupName): Promise<string> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    return `${this.pathOf(backup)}.part`;
  }

  async keep(backup: BackupName): Promise<void> {
    await rename(`${this.pathOf(backup)}.part`, this.pathOf(backup));
    // So that the name outlasts a power cut. Windows and some network drives cannot do this.
    await open(this.folder)
      .then((folder) => folder.sync().finally(() => folder.close()))
      .catch(() => undefined);
  }

  async sizeOf(backup: BackupName): Promise<number> {
    return (await stat(this.pathOf(backup))).size;
  }

  open(backup: BackupName): Promise<FileHandle> {
    return open(this.pathOf(backup));
  }

  remove(backup: BackupName): Promise<void> {
    return rm(this.pathOf(backup), { force: true });
  }

  removePart(backup: BackupName): Promise<void> {
    return rm(`${this.pathOf(backup)}.part`, { force: true });
  }

  private pathOf({ id, at }: BackupName): string {
    return join(
      this.folder,
      `library-${at.toISOString().replace(/:|\.\d+/g, '')}-${this.tag}-${id}.backup`,
    );
  }
}
