#!/usr/bin/env python3
"""Copy the module files that `use atmo` needs: copy_modules.py FROM TO.

gfortran's atmo.mod is compressed, and complete in itself. flang's is text, and names the files that it needs.
"""

import re
import shutil
import sys
from pathlib import Path

source, target = map(Path, sys.argv[1:])
shutil.rmtree(target, ignore_errors=True)
target.mkdir()
wanted = ["atmo"]
while wanted:
    module = source / f"{wanted.pop()}.mod"
    if not (target / module.name).exists():
        shutil.copy(module, target)
        wanted += re.findall(r"^!need\$ \w+ n (atmo_\w+)", module.read_text("latin-1"), re.MULTILINE)
