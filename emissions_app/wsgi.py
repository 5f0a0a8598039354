import os

from django.core.wsgi import get_wsgi_application

from emissions_app.preloading import preload

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "emissions_app.settings")
application = get_wsgi_application()
preload()
