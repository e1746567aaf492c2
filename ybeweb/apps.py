from django.apps import AppConfig


class SiteConfig(AppConfig):
    name = "ybeweb"

    def ready(self) -> None:
        # Importing the app makes it the one that `shared_task` binds to.
        import ybeweb.celery  # noqa: F401
