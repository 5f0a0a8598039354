from django.urls import include, path

from review.views import audit, desk, plant, project, submission

_in_submission = [
    path("", submission.overview, name="submission"),
    path("map.svg", audit.map_picture, name="submission-map"),
    path("chapters/<int:number>/", submission.chapter, name="submission-chapter"),
    path("worksheets/<int:number>/", submission.worksheet, name="submission-worksheet"),
    path("comparison/", submission.comparison, name="submission-comparison"),
    path("neighbours/", submission.neighbours, name="submission-neighbours"),
    path("comments/", submission.comments, name="submission-comments"),
    path("jobs/<slug:kind>/", submission.start_job, name="submission-job"),
    path("plant/", plant.assign, name="submission-plant"),
    path("renew/", submission.renew, name="renew"),
    path("files/<slug:kind>/", submission.file, name="submission-file"),
]

urlpatterns = [
    path("", desk.home, name="home"),
    path("queue/", desk.desk, name="desk"),
    path("register/", desk.register, name="register"),
    path("register/totals/", desk.register_totals, name="register-totals"),
    path("register/map/", desk.register_map, name="register-map"),
    path("plants/<int:plant_id>/", plant.page, name="plant"),
    path("plants/<int:plant_id>/settle/", plant.settle, name="settle-plant"),
    path("register.xlsx", desk.export_register, name="export-register"),
    path("approvals/<slug:token>/", desk.public, name="public"),
    path("projects/<int:project_id>/review/", project.review, name="review"),
    path("projects/<int:project_id>/review/submit/", project.submit, name="submit"),
    path("projects/<int:project_id>/review/confirm/", project.confirm, name="confirm"),
    path("submissions/<int:submission_id>/", include(_in_submission)),
    path("review-jobs/<int:job_id>/progress/", submission.progress, name="review-progress"),
]
