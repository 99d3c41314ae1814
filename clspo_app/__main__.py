"""`python -m clspo_app` is `clspo`."""

import sys

from clspo_app.cli import main

sys.exit(main())
