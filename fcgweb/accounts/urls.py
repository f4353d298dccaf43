from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path

from fcgweb.accounts import views
from fcgweb.units import preference

urlpatterns = [
    path("", views.account, name="account"),
    path("sign-in/", LoginView.as_view(), name="login"),
    path("sign-in/<int:user_id>/<str:token>/", views.follow_link, name="sign-in-link"),
    path("sign-out/", LogoutView.as_view(), name="logout"),
    path("units/", preference.choose, name="units"),
    path("password/", views.ChangePassword.as_view(), name="password"),
    path("tokens/<int:pk>/revoke/", views.revoke_token, name="token-revoke"),
]
