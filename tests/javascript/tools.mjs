// Loads the packages of package.json, which make installs in build/javascript.
import { createRequire } from 'node:module';

export const requireTool = createRequire(new URL('../../build/javascript/', import.meta.url));
