"""Prints PROJ's answers as lines of JSON. It needs pyproj, and finds no grid but those in GRIDS.

    answers.py shifts SEED COUNT [GRIDS]   random systems, each to WGS 84 / UTM or to another datum of its place
    answers.py projections STEP            every STEPth projected system, and the first of each method, from its own datum
    answers.py spellings STEP              the same systems in WKT 1, Esri's WKT, WKT 2 and PROJJSON
    answers.py pairs GRIDS < cases         the cases [from, to, x, y, z] of the input
    answers.py labels < cases              how far the text of each [code, text] puts a point from that code
"""
import json, math, os, random, sys, tempfile, warnings
from pathlib import Path

import pyproj
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError
from pyproj.transformer import AreaOfInterest, TransformerGroup

SYSTEMS = sorted(pyproj.database.query_crs_info('EPSG', 'PROJECTED_CRS'), key=lambda info: int(info.code))


def use_grids(folder):
    own = tempfile.TemporaryDirectory()
    Path(own.name, 'proj.db').symlink_to(Path(pyproj.datadir.get_data_dir(), 'proj.db'))
    for path in Path(folder).iterdir() if folder else []:
        if path.suffix in ('.gsb', '.gtx', '.tif'):
            Path(own.name, path.name).symlink_to(path.resolve())
    os.environ['PROJ_USER_WRITABLE_DIRECTORY'] = own.name
    pyproj.datadir.set_data_dir(own.name)
    pyproj.network.set_network_enabled(False)
    return own


def place_in(bounds, chance):
    west, south, east, north = bounds
    longitude = west + ((east - west) % 360 or 360) * chance.uniform(0.1, 0.9)
    return (longitude + 180) % 360 - 180, south + (north - south) * chance.uniform(0.1, 0.9)


def between(source, target):
    return Transformer.from_crs(source, target, always_xy=True)


def rounded(values, digits=4):
    return [round(value, digits) for value in values]


def shift(source, target, longitude, latitude, z):
    """PROJ's own choice first, then the others that it lists for the place as no less accurate. None if it has only a ballpark."""
    point = rounded(between(4326, source).transform(longitude, latitude), 3) + [z]
    place = AreaOfInterest(longitude, latitude, longitude, latitude)
    listed = TransformerGroup(source, target, always_xy=True, allow_ballpark=False, area_of_interest=place).transformers
    default = between(source, target)
    result = default.transform(*point)
    try:
        default = default.get_last_used_operation()
    except ProjError:  # It records none where it had no choice to make.
        pass
    accuracy = lambda operation: operation.accuracy if operation.accuracy >= 0 else math.inf
    is_sound = 'ballpark' not in default.description.lower()
    worst = max(map(accuracy, listed[:1] + [default] * is_sound), default=0)
    results = [result] * is_sound + [one.transform(*point) for one in listed if accuracy(one) <= worst]
    answers = list(dict.fromkeys(tuple(rounded(one[:2])) for one in results))
    return {'from': source, 'to': target, 'point': point, 'answers': answers, 'isOwed': is_sound and bool(listed)}


def shifts(seed, count):
    chance = random.Random(int(seed))
    for index, info in enumerate(chance.sample(SYSTEMS, int(count))):
        longitude, latitude = place_in(info.area_of_use.bounds, chance)
        holds = lambda west, south, east, north: west < longitude < east and south < latitude < north and east - west < 60
        datum = info.name.split(' / ')[0]
        others = [int(one.code) for one in SYSTEMS if holds(*one.area_of_use.bounds) and not one.name.startswith(datum + ' /')]
        utm = (32601 if latitude >= 0 else 32701) + int((longitude + 180) // 6)
        target = chance.choice(others) if others and index % 2 else utm
        try:
            yield shift(int(info.code), target, longitude, latitude, round(chance.uniform(0, 3000)))
        except ProjError:  # A method that PROJ lacks.
            pass


def some_systems(step):
    seen = set()
    for index, info in enumerate(SYSTEMS):
        if info.projection_method_name not in seen or index % int(step) == 0:
            seen.add(info.projection_method_name)
            yield info, CRS.from_epsg(info.code)


def projections(step):
    chance = random.Random(0)
    for info, crs in some_systems(step):
        base = crs.geodetic_crs
        longitude, latitude = place_in(info.area_of_use.bounds, chance)
        meridian = base.prime_meridian.longitude * math.degrees(base.prime_meridian.unit_conversion_factor)
        angles = rounded([angle / math.degrees(base.axis_info[0].unit_conversion_factor) for angle in (longitude - meridian, latitude)], 6)
        try:
            point = rounded(between(base, crs).transform(*angles))
        except ProjError:
            continue
        yield {'code': int(info.code), 'base': base.to_epsg(), 'method': info.projection_method_name, 'angles': angles, 'point': point}


def spellings(step):
    for info, crs in some_systems(step):
        texts = {'PROJJSON': crs.to_json()}
        for version in 'WKT1_GDAL', 'WKT1_ESRI', 'WKT2_2019':
            try:
                texts[version] = crs.to_wkt(version)
            except ProjError:  # It has no such spelling.
                pass
        yield {'code': int(info.code), 'method': info.projection_method_name, 'texts': texts}


def pairs():
    for source, target, *point in json.load(sys.stdin):
        yield {'from': source, 'to': target, 'point': point, 'answer': rounded(between(source, target).transform(*point), 10)}


def labels():
    for code, text in json.load(sys.stdin):
        wanted = CRS.from_epsg(code)
        try:
            point = between(4326, wanted).transform(*place_in(wanted.area_of_use.bounds, random.Random(code)))
        except ProjError:
            continue
        try:
            moved = Transformer.from_crs(CRS(text), wanted, always_xy=True, allow_ballpark=False).transform(*point)
            yield {'code': code, 'off': min(math.dist(point, moved), 1e9)}
        except ProjError:
            yield {'code': code, 'off': 1e9}


warnings.simplefilter('ignore')
kind, *arguments = sys.argv[1:]
with use_grids(arguments.pop() if len(arguments) == {'shifts': 3, 'pairs': 1}.get(kind) else None):
    for case in globals()[kind](*arguments):
        if 'Infinity' not in json.dumps(case):
            print(json.dumps(case, separators=(',', ':')), flush=True)
