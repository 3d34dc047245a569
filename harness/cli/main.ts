#!/usr/bin/env node
import { join } from 'node:path';
import { runBundled } from '../system/bundle';

runBundled(join(__dirname, 'program.js'));
