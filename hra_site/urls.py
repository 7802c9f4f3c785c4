from importlib import import_module

from django.apps import apps
from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from hra_site import views

_apps = [app.name for app in apps.get_app_configs() if app.name.startswith("elicitation.")]
_urls = [import_module(f"{name}.urls") for name in _apps]

urlpatterns = [
    path("healthz", views.health, name="health"),
    path("api/v1/schema/", SpectacularAPIView.as_view(), name="schema"),
    path("api/v1/docs/", SpectacularSwaggerSplitView.as_view(template_name="api_docs.html"), name="api-docs"),
    *(path("api/v1/", include(module.api)) for module in _urls),
    *(path("", include(module.pages)) for module in _urls),
]
handler404 = views.not_found
handler400 = views.bad_request
