"""Writes the Parquet files beside it, of made-up points, with pyarrow. Point i is at i / 4, -i, i % 7."""
import datetime
import decimal
import json
import struct
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

here = Path(__file__).parent
each = range(200)
x, y, z = [i / 4 for i in each], [float(-i) for i in each], [float(i % 7) for i in each]
points = pa.table({'X': x, 'Y': y, 'Z': pa.array(z, pa.float32())})

for codec in 'snappy', 'gzip', 'brotli', 'zstd', 'lz4':
    pq.write_table(points, here / f'{codec}.parquet', compression=codec, row_group_size=120, store_schema=False)

pq.write_table(pa.table({
    'label': [f'p{i}' for i in each],
    'northing': pa.array([-i for i in each], pa.int64()),
    'easting': pa.array([decimal.Decimal(i) / 4 for i in each], pa.decimal128(12, 2)),
    'returns_seen': [[i, i] for i in each],
    'elevation': pa.array(z, pa.float16()),
    'Classification': pa.array([None if i % 3 == 0 else i for i in each], pa.uint8()),
    'wet': [i % 2 == 1 for i in each],
    'id': pa.array([4_000_000_000 + i for i in each], pa.uint32()),
    'day': [datetime.date(1970, 1, 1) + datetime.timedelta(i) for i in each],
    'normal': [None if i % 5 == 0 else {'z': i / 8} for i in each],
}), here / 'types.parquet', data_page_version='2.0', data_page_size=64, write_batch_size=50, store_schema=False,
    use_dictionary=['Classification'], column_encoding={'northing': 'DELTA_BINARY_PACKED', 'normal.z': 'BYTE_STREAM_SPLIT'})


def write_geo(name, geometry, encoding, **columns):
    crs = {'id': {'authority': 'EPSG', 'code': 32617}}
    geo = {'version': '1.1.0', 'primary_column': 'geometry', 'columns': {'geometry': {'encoding': encoding, 'crs': crs}}}
    table = pa.table({**columns, 'geometry': geometry}).replace_schema_metadata({'geo': json.dumps(geo)})
    pq.write_table(table, here / f'{name}.parquet')


write_geo('wkb', [struct.pack('<BI3d', 1, 1001, *point) for point in zip(x, y, z)], 'WKB', height=[9] * len(x))
write_geo('wkb-2d', [struct.pack('>BI2d', 0, 1, *point) for point in zip(x, y)], 'WKB', elevation=z)
write_geo('geoarrow', [dict(zip('xyz', point)) for point in zip(x, y, z)], 'point')
