#!/bin/sh
# Records PROJ's answers here: make.sh PYTHON_WITH_GDAL PYTHON_WITH_PYPROJ
set -e
cd "$(dirname "$0")"
"$1" grids.py grids
"$2" answers.py shifts 1 200 > shifts.jsonl
"$2" answers.py projections 100 > projections.jsonl
"$2" answers.py spellings 400 | gzip -9n > spellings.jsonl.gz
for kind in old new; do
  "$2" answers.py pairs grids/$kind > pairs-$kind.jsonl <<CASES
[["EPSG:31467", "EPSG:25832", 3500000, 5500000, 10], ["EPSG:25832", "EPSG:31467", 560000, 5700000, 10],
 ["EPSG:4979", "EPSG:4326+5773", 10.1, 50.1, 100], ["EPSG:32632+5773", "EPSG:4979", 560000, 5700000, 100],
 ["EPSG:26917+6360", "EPSG:26917+5703", 500000, 4000000, 328.08], ["EPSG:28356", "EPSG:7856", 333568.94, 6247473.34, 10],
 ["EPSG:5514", "EPSG:25833", -744125.86, -1041424.28, 10], ["EPSG:4326", "EPSG:3031", 0, -90, 2835]]
CASES
done
