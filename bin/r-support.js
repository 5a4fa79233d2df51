#!/usr/bin/env node
const { main } = require('./launch.js');

main(['r-support', ...process.argv.slice(2)]);
