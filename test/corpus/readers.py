"""The clouds of the corpus as laspy, NumPy and PROJ read them. A reader returns the columns, and facts of the file."""
import csv
import hashlib
import io
import json
import struct
import zlib

import laspy
import numpy as np
import pyarrow
import pyproj

SPOC_FIELDS = [("x", "<f8"), ("y", "<f8"), ("z", "<f8"), ("classification", "<u4"), ("id", "<u4")] + [
    (name, "<u2") for name in ["intensity", "red", "green", "blue"]
]
UNIT_KEYS = {9001: "metre", 9002: "foot", 9003: "US survey foot"}
USER_DEFINED = 32767


def crs_of_wkt(text, source="wkt"):
    """Only a code that the text declares counts; none is guessed from the parameters."""
    crs = pyproj.CRS(text)
    crs = crs.sub_crs_list[0] if crs.is_compound else crs
    crs = crs.source_crs if crs.is_bound else crs
    unit = crs.axis_info[0]
    names = {1.0: "metre", 0.3048: "foot", round(1200 / 3937, 9): "US survey foot"}
    return {
        "epsg": crs.to_json_dict().get("id", {}).get("code"),
        "horizontalUnit": "degree" if crs.is_geographic else names[round(unit.unit_conversion_factor, 9)],
        "crs": {"source": source},
    }


def crs_of_keys(keys):
    code = keys.get(2048 if keys.get(1024) == 2 else 3072, 0)
    facts = crs_of_wkt(f"EPSG:{code}") if 0 < code < USER_DEFINED else {"horizontalUnit": "metre"}
    if keys.get(3076) in UNIT_KEYS and keys.get(1024) != 2:
        facts["horizontalUnit"] = UNIT_KEYS[keys[3076]]
    return {**facts, "crs": {"source": "geokeys", "geoKeys": keys}}


def crs_of_las(header):
    records = {vlr.record_id: vlr for vlr in [*header.vlrs, *(header.evlrs or [])] if vlr.user_id == "LASF_Projection"}
    keys = {key.id: key.value_offset for key in getattr(records.get(34735), "geo_keys", []) if key.id}
    if 2112 in records and (header.global_encoding.wkt or not keys):
        return crs_of_wkt(records[2112].string)
    return crs_of_keys(keys) if keys else {}


def scalar_extras(cloud):
    """An extra dimension's values, without those that stand for no data."""
    described = [one for vlr in cloud.vlrs.get("ExtraBytesVlr") for one in vlr.extra_bytes_structs]
    for one in described:
        name = one.format_name()
        if one.num_elements() == 1 and name in cloud.point_format.extra_dimension_names:
            stored = cloud.points.array[name]
            yield name, np.array(cloud[name])[stored != one.no_data[0] if one.no_data is not None else ...]


def read_las(path):
    file = bytearray(path.read_bytes())
    header = laspy.LasHeader.read_from(io.BytesIO(file))
    length = header.point_format.size
    whole = (len(file) - header.offset_to_point_data) // length
    if not header.are_points_compressed and whole < header.point_count:
        struct.pack_into("<I", file, 107, whole)
    for vlr in header.vlrs.get("LasZipVlr"):
        # The first LASzip wrote no chunks, which lazrs has to be told is one chunk.
        if vlr.record_data[0] == 1:
            struct.pack_into("<I", file, file.index(vlr.record_data) + 12, header.point_count)
    cloud = laspy.read(io.BytesIO(file), laz_backend=laspy.LazBackend.Lazrs)
    columns = {name: np.array(cloud[name]) for name in ["x", "y", "z", "intensity", "classification", "return_number"]}
    return columns, {
        **crs_of_las(cloud.header),
        "pointFormat": header.point_format.id,
        "recordLength": length,
        "headerPointCount": header.point_count,
        "recordsSha256": hashlib.sha256(cloud.points.array.tobytes()).hexdigest(),
        "extras": dict(scalar_extras(cloud)),
    }


def standard_columns(table):
    names = {name.lower().replace("returnnumber", "return_number"): name for name in table.dtype.names}
    return {name: table[stored].astype(float) for name, stored in names.items()}


def read_ept_node(path, schema):
    if path.suffix == ".laz":
        return read_las(path)[0]
    data = pyarrow.input_stream(str(path), compression="zstd" if path.suffix == ".zst" else None).read()
    table = np.frombuffer(data, [(one["name"], f"<{one['type'][0].replace('s', 'i')}{one['size']}") for one in schema])
    columns = standard_columns(table)
    for axis, one in zip("xyz", schema):
        columns[axis] = columns[axis] * one.get("scale", 1) + one.get("offset", 0)
    return columns


def read_ept(path):
    meta = json.loads(path.read_text())
    nodes = [read_ept_node(node, meta["schema"]) for node in sorted((path.parent / "ept-data").iterdir())]
    columns = {name: np.concatenate([node[name] for node in nodes]) for name in nodes[0]}
    return columns, crs_of_wkt(meta["srs"]["wkt"], "ept.json")


def read_spoc(path):
    file = io.BytesIO(path.read_bytes())
    take = lambda layout: struct.unpack(layout, file.read(struct.calcsize(layout)))
    wkt = file.read(take("<6xH")[0]).decode()
    extras, count, is_compressed = take("<BQ?")
    fields = SPOC_FIELDS + [(f"extra{at}", "<u8") for at in range(extras)]
    table = np.zeros(count, fields) if is_compressed else np.frombuffer(file.read(), fields)
    for name, kind in fields if is_compressed else []:
        if packed := file.read(take("<Q")[0]):
            table[name] = np.frombuffer(zlib.decompress(packed), kind)
    return standard_columns(table), {**crs_of_wkt(wkt), "extras": {name: table[name] for name, _ in fields[9:]}}


def read_npy(path):
    table = np.load(path)
    if not table.dtype.names:
        return dict(zip("xyz", table.T)), {}
    packed = {"classification": table["raw_classification"] & 31, "return_number": table["flag_byte"] & 7}
    return {**standard_columns(table), **packed}, {}


def read_text(path):
    if path.suffix == ".xyz":
        return dict(zip("xyz", np.loadtxt(path).T)), {}
    names, *rows = (row for row in csv.reader(path.read_text().splitlines(), skipinitialspace=True) if len(row) >= 3)
    values = np.array([row[: len(names)] for row in rows], float)
    return standard_columns(np.rec.fromarrays(values.T, names=names)), {}


READERS = {"las": read_las, "laz": read_las, "copc": read_las, "ept": read_ept, "spoc": read_spoc, "npy": read_npy, "text": read_text}
