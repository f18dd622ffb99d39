import importlib
import sys
import tempfile
from pathlib import Path

for name in sys.argv[1:] or ("install", "binder", "lower_bounds"):
    print(f"\n## {name}", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        importlib.import_module(f".{name}", __package__).main(Path(folder))
