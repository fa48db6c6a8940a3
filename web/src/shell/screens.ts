import type { ComponentType } from 'preact';
import type { Permission } from '../api/session';

export interface ScreenProps {
  /** The last segment, for a path that ends in /:id. */
  id: string;
}

export interface Screen {
  path: string;
  /** Nothing for a screen that is open to all. */
  needs?: Permission | 'login';
  /** Its place in the top bar or among the tabs of a section, and its name there. */
  menu?: ['main' | 'office' | 'admin', string];
  /** Each screen is fetched when it is first opened. */
  load(): Promise<{ default: ComponentType<ScreenProps> }>;
}
