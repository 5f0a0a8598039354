from importlib import import_module

from django.apps import AppConfig


class EmissionsApp(AppConfig):
    name = "emissions_app"

    def ready(self) -> None:
        # Not in the package's __init__, where every command on files would wait for Celery's import.
        import_module("emissions_app.celery")
