#!/usr/bin/env python
"""Django's command line."""

import sys

from emissions_app.cli import manage

if __name__ == "__main__":
    manage(sys.argv)
