import sys

from emissions_app.cli import main

sys.exit(main())
