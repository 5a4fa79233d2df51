"""python derive.py FOLDER: makes the files of the corpus that have no public example from those that fetch.js got."""
import struct
import sys
import zlib
from pathlib import Path

import laspy
import numpy as np

from readers import SPOC_FIELDS

corpus = Path(sys.argv[1])
points = corpus / "points"


def wave_packet_formats():
    cloud = laspy.convert(laspy.read(points / "las/simple1_3.las"), point_format_id=5)
    cloud.red = cloud.green = cloud.blue = cloud.intensity
    cloud.write(points / "las/derived-format5.las")
    laspy.convert(laspy.read(points / "laz/fullwave.laz"), point_format_id=9).write(points / "las/derived-format9.las")


def chunk_tables():
    """LAZ as it is left by a writer that was killed, and by one that could not seek."""
    file = (points / "laz/autzen_trim.laz").read_bytes()
    (start,) = struct.unpack_from("<I", file, 96)
    (table,) = struct.unpack_from("<q", file, start)
    head, pointer, body = file[:start], struct.Struct("<q").pack, start + 8
    (points / "laz/derived-no-chunk-table.laz").write_bytes(head + pointer(start) + file[body:table])
    (points / "laz/derived-streamed.laz").write_bytes(head + pointer(-1) + file[body:] + pointer(table))


def spoc_with_extras():
    cloud = laspy.read(points / "las/autzen-bmx-2010.las")
    standard = ["x", "y", "z", "classification", "point_source_id", "intensity", "red", "green", "blue"]
    extras = [cloud.return_number, cloud.number_of_returns, np.zeros(len(cloud)), np.array(cloud.gps_time).view("<u8")]
    columns = [np.array(cloud[name], kind) for name, (_, kind) in zip(standard, SPOC_FIELDS)]
    columns += [np.array(extra, "<u8") for extra in extras]
    wkt = cloud.vlrs.get("WktCoordinateSystemVlr")[0].string.encode()
    header = b"SPOC\0\1" + struct.pack("<H", len(wkt)) + wkt + struct.pack("<BQ", len(extras), len(cloud))
    (points / "spoc/derived-extra.spoc").write_bytes(header + b"\0" + np.rec.fromarrays(columns).tobytes())
    packed = [zlib.compress(column.tobytes()) if column.any() else b"" for column in columns]
    body = b"".join(struct.pack("<Q", len(column)) + column for column in packed)
    (points / "spoc/derived-extra.zpoc").write_bytes(header + b"\1" + body)


def grass_points():
    table = np.genfromtxt(corpus / "grass-r.in.pdal/points.csv", delimiter=",", names=True)
    cloud = laspy.create(point_format=0, file_version="1.4")
    cloud.add_extra_dim(laspy.ExtraBytesParams("CellID", "f8"))
    cloud.x, cloud.y, cloud.z, cloud.CellID = (table[name] for name in ["X", "Y", "Z", "CellID"])
    for name in ["intensity", "classification", "point_source_id", "number_of_returns", "return_number"]:
        cloud[name] = table[name.title().replace("_", "")].astype(int)
    cloud.write(corpus / "grass-r.in.pdal/points.las")


def benchmark_tiles():
    """Ten copies of one cloud, two across and five up."""
    cloud = laspy.read(points / "laz/autzen_trim.laz")
    copy = np.arange(10).repeat(len(cloud))
    cloud.points = cloud.points[np.tile(np.arange(len(cloud)), 10)]
    cloud.X, cloud.Y = cloud.X + copy % 2 * 118_000, cloud.Y + copy // 2 * 57_000
    (corpus / "bench").mkdir(exist_ok=True)
    cloud.write(corpus / "bench/format3.laz")
    layered = laspy.convert(cloud, point_format_id=7)
    layered.vlrs = [vlr for vlr in layered.vlrs if vlr.record_id == 2112]
    layered.header.global_encoding.wkt = True
    layered.write(corpus / "bench/format7.laz")


for make in [wave_packet_formats, chunk_tables, spoc_with_extras, grass_points, benchmark_tiles]:
    make()
