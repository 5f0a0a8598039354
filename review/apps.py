from django.apps import AppConfig


class Review(AppConfig):
    name = "review"

    def ready(self) -> None:
        from reports.steps import LATER_STEPS
        from review.readiness import review_step

        LATER_STEPS.append(review_step)
