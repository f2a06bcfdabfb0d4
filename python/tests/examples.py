"""Runs the Python examples of a Markdown page. A comment after `print` states what it prints."""

import re
import subprocess
import sys
from pathlib import Path

if __name__ == "__main__":
    examples = re.findall(r"^```python\n(.*?)^```", Path(sys.argv[1]).read_text(), re.M | re.S)
    assert examples, "the page has no example"
    for example in examples:
        stated = re.findall(r"^\s*print\(.*\)  +# (.*)$", example, re.M)
        printed = subprocess.check_output([sys.executable, "-c", example], text=True).splitlines()
        assert printed == stated, f"{example}\nprints {printed}"
