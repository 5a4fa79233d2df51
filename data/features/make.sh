#!/bin/sh
# Writes the files of this folder from towns.csv, with GDAL 3.9 or later and PDAL 2.8 or later on the PATH.
set -e
cd "$(dirname "$0")"
rm -f towns.shp towns.shx towns.dbf towns.prj towns.cpg towns.zip ./*.gpkg ./*.gz ./*.parquet ./*.geojson pdal.*
export_as() {
  ogr2ogr -s_srs EPSG:32617 -oo AUTODETECT_TYPE=YES -oo KEEP_GEOM_COLUMNS=NO -nlt MULTIPOLYGON "$@" towns.csv
}
export_as -t_srs EPSG:32618 -lco ENCODING=CP1252 towns.shp
export_as -t_srs EPSG:3857 -dim XYZ -nln towns towns.shp.zip && mv towns.shp.zip towns.zip
export_as -t_srs EPSG:4326 -lco RFC7946=YES -lco COORDINATE_PRECISION=10 towns.geojson
export_as -t_srs EPSG:4326 towns.parquet
export_as -t_srs EPSG:32618 -lco GEOMETRY_ENCODING=GEOARROW -lco COMPRESSION=ZSTD arrow.parquet
export_as -t_srs EPSG:32616 -lco SPATIAL_INDEX=NO -nln towns towns.gpkg
ring='500080 4000100, 500100 4000120, 500120 4000100, 500100 4000080, 500080 4000100'
printf 'id,WKT\n1,"CURVEPOLYGON (CIRCULARSTRING (%s))"\n' "$ring" >pond.csv
ogr2ogr -update -a_srs EPSG:32617 -select id -lco SPATIAL_INDEX=NO -nlt CURVEPOLYGON towns.gpkg pond.csv && rm pond.csv
for kind in 'GPKG gpkg' 'GeoJSON geojson' 'Parquet parquet'; do
  (cd .. && pdal tindex create --tindex "features/pdal.${kind#* }" -f "${kind% *}" --glob 'scene.laz' --path_prefix ../)
done
gzip -9n ./*.gpkg
