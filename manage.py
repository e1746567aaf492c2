#!/usr/bin/env python3
from ybeweb.cli import main

if __name__ == "__main__":
    main()
