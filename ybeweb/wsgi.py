"""For a WSGI server of your own: `gunicorn ybeweb.wsgi`. It always asks for a login to launch."""

import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "ybeweb.settings")
application = get_wsgi_application()
