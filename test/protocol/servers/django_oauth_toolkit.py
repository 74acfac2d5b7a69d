"""django-oauth-toolkit on its defaults, with OpenID Connect turned on. Prints its port."""
import json
import sys
from wsgiref.simple_server import make_server

import django
from django.conf import settings

given = json.loads(sys.argv[1])
settings.configure(
    SECRET_KEY="for this test only",
    ALLOWED_HOSTS=["127.0.0.1"],
    ROOT_URLCONF=__name__,
    USE_TZ=True,
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": given["database"]}},
    INSTALLED_APPS=[
        "django.contrib.auth",
        "django.contrib.contenttypes",
        "django.contrib.sessions",
        "oauth2_provider",
    ],
    MIDDLEWARE=[
        "django.contrib.sessions.middleware.SessionMiddleware",
        "django.middleware.common.CommonMiddleware",
        "django.contrib.auth.middleware.AuthenticationMiddleware",
    ],
    OAUTH2_PROVIDER={
        "OIDC_ENABLED": True,
        "OIDC_RSA_PRIVATE_KEY": given["privateKey"],
        "SCOPES": {"openid": "Sign in", "profile": "Profile", "email": "Email address"},
    },
)
django.setup()

from django.contrib.auth import login
from django.contrib.auth.models import User
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.shortcuts import redirect
from django.urls import include, path
from oauth2_provider.models import Application

call_command("migrate", verbosity=0)
ada = User.objects.create(username="ada")
Application.objects.create(
    client_id=given["clientId"],
    client_secret=given["clientSecret"],
    redirect_uris=given["callback"],
    client_type="confidential",
    authorization_grant_type="authorization-code",
    algorithm="RS256",
    skip_authorization=True,
)


def sign_in_at_once(request):
    login(request, ada)
    return redirect(request.GET["next"])


urlpatterns = [
    path("accounts/login/", sign_in_at_once),
    path("o/", include("oauth2_provider.urls", namespace="oauth2_provider")),
]

server = make_server("127.0.0.1", 0, get_wsgi_application())
print(server.server_port, flush=True)
server.serve_forever()
