"""One state's last total from a Ministry file, with pandas.read_csv at its defaults."""

import json
import resource
import sys
import time

import pandas as pd

path = json.load(sys.stdin)["path"]
start = time.perf_counter()
table = pd.read_csv(path, sep=";")
state = table[(table.estado == "RS") & table.codmun.isna()]
seconds = time.perf_counter() - start
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
json.dump({"seconds": seconds, "bytes": peak, "last": int(state.casosAcumulado.iloc[-1])}, sys.stdout)
