// The peer that bins text with SQL, and writes no raster: node duckdb.js MODULES FILE AGGREGATE WEST NORTH SIZE
import { createRequire } from 'node:module';
import { join } from 'node:path';

const [modules, file, aggregate, west, north, size] = process.argv.slice(2);
const { DuckDBInstance } = createRequire(join(modules, 'index.js'))('@duckdb/node-api');
const connection = await (await DuckDBInstance.create(':memory:')).connect();
const cells = `SELECT ${aggregate}(z) AS value
  FROM read_csv($1, delim = ' ', header = false, columns = {x: 'DOUBLE', y: 'DOUBLE', z: 'DOUBLE'})
  GROUP BY floor((x - ${west}) / ${size}), floor((${north} - y) / ${size})`;
const result = await connection.runAndReadAll(`SELECT count(*), sum(value) FROM (${cells})`, [file]);
console.log(result.getRows()[0].join(' '));
