#!/usr/bin/env node
const { main } = require('./launch.js');

main(['r-colors', ...process.argv.slice(2)]);
