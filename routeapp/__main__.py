"""`python -m routeapp`."""

import sys

from routeapp.cli import main

sys.exit(main())
