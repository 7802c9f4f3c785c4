from typing import Any

from django.contrib.auth import views as auth_views

from elicitation.projects.account_forms import SignInForm
from elicitation.projects.models import User


class SignIn(auth_views.LoginView):
    form_class = SignInForm
    template_name = "accounts/sign_in.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(no_accounts=not User.objects.exists(), **kwargs)
