"""Computes the tables again, all or those of the named modules, and writes them into the page."""

import logging
import sys

from threadpoolctl import threadpool_limits

from tests.validation.page import PAGE, TABLE, markdown, table_function

# Random gears give every input, and would warn of those that do not apply.
logging.getLogger("gearstudy").setLevel(logging.ERROR)

known = sorted({match["module"] for match in TABLE.finditer(PAGE.read_text())})
names = sys.argv[1:] or known
if unknown := set(names) - set(known):
    sys.exit(f"Unknown name {', '.join(unknown)}. Choose from: {', '.join(known)}.")

for match in TABLE.finditer(PAGE.read_text()):
    if match["module"] in names:
        compute = table_function(match)
        with threadpool_limits(1):
            table = markdown(compute())
        marker = match[0].removesuffix(match["table"])
        print(marker + table, flush=True)
        PAGE.write_text(PAGE.read_text().replace(match[0], marker + table))
