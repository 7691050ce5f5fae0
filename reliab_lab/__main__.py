"""``python -m reliab_lab`` is ``reliab-lab``."""

import sys

from reliab_lab.workbench.cli import main

if __name__ == "__main__":
    sys.exit(main())
