"""The entry point behind `manage.py` and `ybe-atlas`."""

import os
import sys

from django.core.management import execute_from_command_line
from django.db import OperationalError

from ybeweb.environment import SetupError


def main() -> None:
    # Not setdefault: a shell may be set up for another Django project.
    os.environ["DJANGO_SETTINGS_MODULE"] = "ybeweb.settings"
    try:
        execute_from_command_line()
    except SetupError as error:
        _fail(str(error))
    except OperationalError as error:
        if "--traceback" in sys.argv:
            raise
        _fail(f"The database cannot be used: {error}")
    except KeyboardInterrupt:
        sys.exit(130)


def _fail(message: str) -> None:
    print(message, file=sys.stderr)
    sys.exit(2)
