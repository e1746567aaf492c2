"""The site as a whole: settings, URLs, access rules, the Celery app and `serve`."""
