#!/usr/bin/env node
const { main } = require('./launch.js');

main(['r-category', ...process.argv.slice(2)]);
