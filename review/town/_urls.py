from django.urls import path

from review.town import _views as views

urlpatterns = [
    path("", views.towns, name="towns"),
    path("around/<int:submission_id>/", views.around, name="town-around"),
    path("files/<int:town_file_id>/progress/", views.file_progress, name="town-file-progress"),
    path("<int:town_id>/", views.page, name="town"),
    path("<int:town_id>/field/", views.field, name="town-field"),
    path("<int:town_id>/place/", views.place, name="town-place"),
    path("<int:town_id>/progress/", views.progress, name="town-progress"),
    path("<int:town_id>/cancel/", views.cancel, name="cancel-town"),
    path("<int:town_id>/town.<slug:ending>", views.file, name="town-file"),
]
