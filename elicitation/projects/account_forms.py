from datetime import timedelta
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import forms as auth_forms
from django.utils import timezone

from elicitation.projects import accounts, mail
from elicitation.projects.models import ApiToken, User


class SignInForm(auth_forms.AuthenticationForm):
    error_messages = {
        **auth_forms.AuthenticationForm.error_messages,
        "invalid_login": "That name and password do not match an account.",
    }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].label = "Username or email"

    def clean_username(self) -> str:
        return accounts.username_for(self.cleaned_data["username"])


class EmailForm(forms.ModelForm):
    email = forms.EmailField(
        required=False, max_length=254, help_text="For resetting your password, and for experts' replies."
    )

    class Meta:
        model = User
        fields = ["email"]

    def clean_email(self) -> str:
        email = self.cleaned_data["email"]
        if email and User.objects.filter(email__iexact=email).exclude(pk=self.instance.pk).exists():
            raise forms.ValidationError("An account already has this address. Sign in to that one instead.")
        return email

    def save(self, commit: bool = True) -> Any:
        if "email" in self.changed_data and self.instance.pk:
            # A reset link hashes this time, to the second. Moving it keeps the link ended if the old address returns.
            self.instance.last_login = (self.instance.last_login or timezone.now()) + timedelta(seconds=1)
        return super().save(commit)


class NewAccountForm(auth_forms.UserCreationForm, EmailForm):
    class Meta:
        model = User
        fields = ["username", "email"]
        help_texts = {"username": "Letters, digits and . + - _"}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password1"].help_text = "At least 8 characters, and not a common password."
        self.fields["password2"].help_text = ""

    def clean_username(self) -> str:
        if "@" in self.cleaned_data["username"]:
            raise forms.ValidationError("Choose a name without @. You can sign in with your email address too.")
        return super().clean_username()


class ResetForm(auth_forms.PasswordResetForm):
    def send_mail(self, *args: Any, **kwargs: Any) -> None:
        context, to = args[2], args[4]
        site = settings.BASE_URL or f"{context['protocol']}://{context['domain']}"
        mail.queue(None, to, "Reset your HRA Panel password", "accounts/reset.txt", context | {"site": site})


class TokenForm(forms.ModelForm):
    class Meta:
        model = ApiToken
        fields = ["name", "read_only"]
        labels = {
            "name": "What is it for?",
            "read_only": "Read-only: it can fetch results but change nothing",
        }
