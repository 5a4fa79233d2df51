"""Writes small made-up grids under the names of real ones, as GDAL writes NTv2, GTX and GeoTIFF: grids.py FOLDER"""
import sys
from pathlib import Path

import numpy as np
from osgeo import gdal

gdal.UseExceptions()
LONGITUDE, LATITUDE = np.meshgrid(np.arange(6, 15.1, 1), np.arange(55, 46.9, -1))
NORTH, EAST = -4 + np.sin(LONGITUDE) * np.cos(LATITUDE), -3 + np.cos(LONGITUDE + LATITUDE)
GEOID = 45 + 3 * np.sin(LONGITUDE) + np.cos(LATITUDE)


def write(path, driver, bands, metadata={}):
    grid = gdal.GetDriverByName('MEM').Create('', *LONGITUDE.shape[::-1], len(bands), gdal.GDT_Float32)
    grid.SetGeoTransform([5.5, 1, 0, 55.5, 0, -1])
    grid.SetProjection('EPSG:4326')
    grid.SetMetadata(metadata)
    for number, (name, unit, values) in enumerate(bands, 1):
        band = grid.GetRasterBand(number)
        band.WriteArray(values)
        if driver == 'GTiff':
            band.SetDescription(name)
            band.SetUnitType(unit)
    path = Path(sys.argv[1], path)
    path.parent.mkdir(parents=True, exist_ok=True)
    gdal.GetDriverByName(driver).CreateCopy(str(path), grid, options=['COMPRESS=DEFLATE', 'PREDICTOR=3'] * (driver == 'GTiff'))
    Path(f'{path}.aux.xml').unlink(missing_ok=True)


write('old/BETA2007.gsb', 'NTv2', [('', '', values) for values in (NORTH, -EAST, 0 * EAST, 0 * EAST)])
write('old/egm96_15.gtx', 'GTX', [('', '', GEOID)])
offsets = [('latitude_offset', 'arc-second', NORTH), ('longitude_offset', 'arc-second', EAST)]
write('new/de_adv_BETA2007.tif', 'GTiff', offsets, {'TYPE': 'HORIZONTAL_OFFSET', 'AREA_OR_POINT': 'Point'})
undulation = [('geoid_undulation', 'metre', GEOID)]
write('new/us_nga_egm96_15.tif', 'GTiff', undulation, {'TYPE': 'VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL', 'AREA_OR_POINT': 'Point'})
