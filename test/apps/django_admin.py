"""Django's admin and nothing else, as one file: settings, URLs and manage.py."""

import os
import sys
from urllib.parse import urlparse

import django
from django.conf import settings

database = urlparse(os.environ["DATABASE_URL"])
contrib = ["admin", "auth", "contenttypes", "sessions", "messages", "staticfiles"]


def player_tag(get_response):
    """Adds the script tag that an app would put in its base template."""

    def middleware(request):
        response = get_response(request)
        url = os.environ.get("PLAYER_URL")
        if url and not response.streaming:
            tag = f'<script src="{url}"></script></head>'.encode()
            response.content = response.content.replace(b"</head>", tag)
        return response

    return middleware


settings.configure(
    DEBUG=True,
    SECRET_KEY="for tests only",
    ROOT_URLCONF=__name__,
    STATIC_URL="/static/",
    TIME_ZONE="UTC",
    USE_TZ=True,
    INSTALLED_APPS=[f"django.contrib.{name}" for name in contrib],
    MIDDLEWARE=[
        f"{__name__}.player_tag",
        "django.contrib.sessions.middleware.SessionMiddleware",
        "django.middleware.csrf.CsrfViewMiddleware",
        "django.contrib.auth.middleware.AuthenticationMiddleware",
        "django.contrib.messages.middleware.MessageMiddleware",
    ],
    TEMPLATES=[
        {
            "BACKEND": "django.template.backends.django.DjangoTemplates",
            "APP_DIRS": True,
            "OPTIONS": {
                "context_processors": [
                    "django.template.context_processors.request",
                    "django.contrib.auth.context_processors.auth",
                    "django.contrib.messages.context_processors.messages",
                ]
            },
        }
    ],
    DATABASES={
        "default": {
            "ENGINE": "django.db.backends.postgresql",
            "HOST": database.hostname,
            "PORT": database.port,
            "USER": database.username,
            "NAME": database.path[1:],
        }
    },
)
django.setup()

from django.contrib import admin
from django.core.management import call_command
from django.urls import path

urlpatterns = [path("admin/", admin.site.urls)]

call_command("migrate", verbosity=0)
call_command("runserver", f"127.0.0.1:{sys.argv[1]}", use_reloader=False)
