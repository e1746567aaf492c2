from django.urls import path, re_path

from catalog.checker import api, views

urlpatterns = [
    path("check/", views.checker, name="checker"),
    re_path("^check/reading/(?P<name>text|a|b)/$", views.reading, name="checker-reading"),
    path("compare/", views.compare, name="compare"),
    path("api/v1/verify/", api.Verify.as_view(), name="api-verify"),
    path("api/v1/preview/", api.Preview.as_view(), name="api-preview"),
    path("api/v1/compare/", api.Compare.as_view(), name="api-compare"),
]
