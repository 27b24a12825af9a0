"""Print constraints that pin each dependency to the oldest version that pyproject.toml allows."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text())["project"]
for group in (project["dependencies"], *project["optional-dependencies"].values()):
    for requirement in group:
        if match := re.match(r"([\w-]+)>=([0-9.]+)", requirement):
            print(f"{match[1]}=={match[2]}")
