#!/usr/bin/env node
const { main } = require('./launch.js');

main(['r3-mapcalc', ...process.argv.slice(2)]);
