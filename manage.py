#!/usr/bin/env python3
"""Django's command line for a checkout. Once installed, `fcgweb` does the same."""

from fcgweb.cli import main

if __name__ == "__main__":
    main()
