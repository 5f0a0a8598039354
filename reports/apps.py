from django.apps import AppConfig


class ReportsConfig(AppConfig):
    name = "reports"

    def ready(self) -> None:
        from inventory.views.editing import LATER_FINDINGS
        from reports.views.doubts import beside_fields

        LATER_FINDINGS.append(beside_fields)
