"""What the expert's script says. It reads these from the page, so that one catalogue holds every translation."""

from django.utils.translation import gettext as _


def in_current_language() -> dict[str, str]:
    return {
        "saving": _("Saving…"),
        "saved": _("✓ Saved"),
        "savedSoFar": _("✓ Saved so far"),
        "notSaved": _("Not saved"),
        "correctIt": _("Not saved: correct what is marked"),
        "staysHere": _("This answer is not saved. It stays on this device."),
        "keptHere": _("No signal. Kept on this device."),
        "keepOpen": _("No signal. Keep this page open."),
        "needsSignal": _("That page needs a signal. Your answers are kept."),
        "waiting": _(
            "Answers kept on this device: {count}. Keep this page open, or open your link here again once you have "
            "a signal."
        ),
        "refused": _("Your answer to {title} is not saved."),
        "changedElsewhere": _("It was changed elsewhere."),
        "needsCorrecting": _("Something in it needs correcting."),
        "sentIfReopened": _(
            "It stays on this device. It will be sent if that round reopens, or offered to you if you are asked again."
        ),
        "open": _("Open it"),
        "discard": _("Discard it"),
        "tooLong": _("Keep this to %(most)s characters; it has %(length)s.") % {"most": "{most}", "length": "{length}"},
        # Translators: of an answer that is on the expert's phone and has not reached the server.
        "notSentYet": _("Not sent yet"),
        "unfinished": _("Unfinished"),
        "change": _("Change"),
        "continue": _("Continue"),
        "finished": _("Questions finished: {finished} of {asked}. Not submitted yet."),
        "stillUnfinished": _("Questions still unfinished: {count}."),
        "leaveOut": _("Leave out the unfinished ({count})"),
        # Translators: {name} is the name of a round of questions.
        "notSubmitted": _("“{name}” is not submitted yet."),
        "submitsLater": _("It will be submitted once you have a signal and your link is open on this device."),
        "changedSince": _("You changed an answer after you pressed Submit, so submit again."),
        "answerNotSaved": _("One of its answers could not be saved. Check your answers, then submit again."),
        "review": _("Review and submit"),
        "doNotSubmit": _("Do not submit"),
        # Translators: a button that hides a notice.
        "dismiss": _("Dismiss"),
    }
