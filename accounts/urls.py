from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path

from accounts import views
from accounts.forms import SignInForm

urlpatterns = [
    path("sign-in/", LoginView.as_view(form_class=SignInForm, template_name="accounts/sign_in.html"), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("password/", views.ChangePassword.as_view(), name="password"),
    path("organisation/", views.organisation, name="organisation"),
    path("organisation/members/<int:member_id>/", views.member, name="member"),
]
