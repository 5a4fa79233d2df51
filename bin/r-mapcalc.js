#!/usr/bin/env node
const { main } = require('./launch.js');

main(['r-mapcalc', ...process.argv.slice(2)]);
