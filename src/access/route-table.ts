import { Injectable, type OnModuleInit, RequestMethod } from '@nestjs/common';
import { METHOD_METADATA, PATH_METADATA } from '@nestjs/common/constants.js';
import { DiscoveryService, MetadataScanner } from '@nestjs/core';
import { Features } from '../core/features/features.js';
import { Log } from '../core/logging/log.js';
import { ACCESS, type Access, TRAITS, type Traits } from './decorators.js';

export interface Route extends Traits {
  method: string;
  /** The segments of each path that reaches the handler, as templates: `:id` stands for a parameter. */
  paths: string[][];
  /** Absent where the route declares none, which closes it. */
  access?: Access;
}

export const segmentsOf = (path: string): string[] => path.split('/').filter(Boolean);

/** The route's first path, as a rule would name it. */
export const patternOf = ({ paths: [path = []] }: Route): string =>
  `/${path.join('/')}`.replace(/:(\w+)/g, '{$1}');

const pathsOf = (holder: object): string[] =>
  [(Reflect.getMetadata(PATH_METADATA, holder) ?? '') as string | string[]].flat();

function describe(controller: object, handler: object, method: RequestMethod): Route {
  const traits = [controller, handler].flatMap(
    (holder) => (Reflect.getMetadata(TRAITS, holder) ?? []) as Traits[],
  );
  return {
    ...traits.reduce((all, trait) => ({ ...all, ...trait }), {}),
    claimRules: traits.flatMap(({ claimRules = [] }) => claimRules),
    method: RequestMethod[method],
    paths: pathsOf(controller).flatMap((base) =>
      pathsOf(handler).map((path) => segmentsOf(`${base}/${path}`)),
    ),
    access: Reflect.getMetadata(ACCESS, handler) as Access | undefined,
  };
}

/** Every controller route, with what its decorators declare. */
@Injectable()
export class RouteTable implements OnModuleInit {
  private readonly byController = new Map<object, Map<object, Route>>();

  constructor(
    private readonly discovery: DiscoveryService,
    private readonly scanner: MetadataScanner,
    private readonly features: Features,
    private readonly log: Log,
  ) {}

  onModuleInit(): void {
    for (const { metatype: controller } of this.discovery.getControllers()) {
      if (!controller) continue;
      const prototype = controller.prototype as Record<string, object>;
      const routes = new Map<object, Route>();
      for (const name of this.scanner.getAllMethodNames(prototype)) {
        const handler = prototype[name] ?? {};
        const method = Reflect.getMetadata(METHOD_METADATA, handler) as RequestMethod | undefined;
        if (method !== undefined) routes.set(handler, describe(controller, handler, method));
      }
      this.byController.set(controller, routes);
    }
    for (const name of new Set(this.all().flatMap(({ access }) => access?.permissions ?? []))) {
      if (!this.features.permissions.includes(name))
        this.log.write.warn(
          `A route requires ${name}, which no @Feature() declares, so nobody has it`,
        );
    }
  }

  all(): Route[] {
    return [...this.byController.values()].flatMap((routes) => [...routes.values()]);
  }

  find(controller: object, handler: object): Route | undefined {
    return this.byController.get(controller)?.get(handler);
  }
}
