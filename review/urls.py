from django.urls import include, path

from review.copies import _views as copies
from review.views import _appeal, _readings, _similar, audit, checks, desk, paper, plant, project, submission, working

_in_submission = [
    path("", submission.overview, name="submission"),
    path("map.svg", audit.map_picture, name="submission-map"),
    path("chapters/<int:number>/", submission.chapter, name="submission-chapter"),
    path("worksheets/<int:number>/", submission.worksheet, name="submission-worksheet"),
    path("comparison/", submission.comparison, name="submission-comparison"),
    path("neighbours/", submission.neighbours, name="submission-neighbours"),
    path("similar/", _similar.page, name="submission-similar"),
    path("comments/", submission.comments, name="submission-comments"),
    path("jobs/<slug:kind>/", submission.start_job, name="submission-job"),
    path("plant/", plant.assign, name="submission-plant"),
    path("assign/", working.assign, name="submission-assign"),
    path("notes/", working.notes, name="submission-notes"),
    path("resolve/", working.resolve, name="submission-resolve"),
    path("what-if/", working.what_if, name="submission-what-if"),
    path("correct/", paper._correct, name="correct-entry"),
    path("renew/", submission.renew, name="renew"),
    path("files/<slug:kind>/", submission.file, name="submission-file"),
]

_in_copy = [
    path("", copies.page, name="filed-copy"),
    path("files/<slug:ending>/", copies.file, name="copy-file"),
    path("retry/", copies.write_again, name="retry-copy"),
    path("answers/<int:answer_id>/scan/", copies.scan, name="answer-scan"),
    path("renew/", copies.renew, name="renew-copy"),
]

urlpatterns = [
    path("", desk.home, name="home"),
    path("queue/", desk.desk, name="desk"),
    path("checks/", checks.checks, name="checks"),
    path("checks/<int:check_id>/", checks.check_page, name="check"),
    path("checks/<int:check_id>/reading/", _readings.reading, name="check-reading"),
    path("checks/<int:check_id>/progress/", checks.progress, name="check-progress"),
    path("checks/<int:check_id>/map.svg", checks.map_picture, name="check-map"),
    path("checks/<int:check_id>/delete/", checks.delete, name="delete-check"),
    path("paper-permits/", paper.paper_permits, name="paper-permits"),
    path("paper-permits/form.xlsx", paper.blank_form, name="paper-permit-form"),
    path("letters/<int:decision_id>.<slug:ending>", working.letter, name="letter"),
    path("letters/appeal/", _appeal.page, name="appeal-paragraph"),
    path("register/", desk.register, name="register"),
    path("register/totals/", desk.register_totals, name="register-totals"),
    path("register/map/", desk.register_map, name="register-map"),
    path("register/towns/", include("review.town._urls")),
    path("plants/<int:plant_id>/", plant.page, name="plant"),
    path("plants/<int:plant_id>/settle/", plant.settle, name="settle-plant"),
    path("register.xlsx", desk.export_register, name="export-register"),
    path("approvals/<slug:token>/", desk.public, name="public"),
    path("projects/<int:project_id>/review/", project.review, name="review"),
    path("projects/<int:project_id>/review/submit/", project.submit, name="submit"),
    path("projects/<int:project_id>/review/confirm/", project.confirm, name="confirm"),
    path("projects/<int:project_id>/review/copy/", project.make_copy, name="make-copy"),
    path("projects/<int:project_id>/copies/<int:copy_id>/", include(_in_copy)),
    path("copy-files/<int:copy_file_id>/progress/", copies.progress, name="copy-progress"),
    path("submissions/<int:submission_id>/", include(_in_submission)),
    path("review-jobs/<int:job_id>/progress/", submission.progress, name="review-progress"),
]
