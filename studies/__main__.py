"""`python -m gearstudy.studies` is the `gearstudy` command, for where that is not on the PATH."""

import sys

from gearstudy.studies._cli.main import main

if __name__ == "__main__":
    sys.exit(main())
