from django.apps import AppConfig


class CatalogConfig(AppConfig):
    name = "catalog"
    verbose_name = "Atlas"
    default_auto_field = "django.db.models.BigAutoField"
