"""Only decodes, on all cores: decode.py FOLDER [xyz]. Prints its own seconds, the count and the greatest z."""
import sys, time
from pathlib import Path

import laspy

Selection = laspy.DecompressionSelection
selection = Selection.base() | Selection.Z if sys.argv[2:] else Selection.all()
seconds, count, highest = 0, 0, float('-inf')
for path in sorted(Path(sys.argv[1]).iterdir()):
    start = time.perf_counter()
    las = laspy.read(path, laz_backend=laspy.LazBackend.LazrsParallel, decompression_selection=selection)
    seconds += time.perf_counter() - start
    count, highest = count + len(las), max(highest, las.z.max())
print(seconds, count, highest)
