from django.contrib.auth.views import LogoutView
from django.urls import path

from elicitation.projects.api import projects as projects_api
from elicitation.projects.api import tasks as tasks_api
from elicitation.projects.views import accounts, jobs, kept_form, outline, projects, sign_in, tasks

PROJECT = "projects/<int:project_id>/"

pages = [
    path("", projects.project_list, name="projects"),
    path("sign-in/", sign_in.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("reset/", accounts.AskForReset.as_view(), name="ask-for-reset"),
    path("reset/<uidb64>/<token>/", accounts.Reset.as_view(), name="reset"),
    path("welcome/<token>/", accounts.first_account, name="first-account"),
    path("join/<token>/", accounts.join, name="join"),
    path("account/", accounts.account, name="account"),
    path("account/kept-form/", kept_form.kept_form, name="kept-form"),
    path("account/tokens/<int:token_id>/revoke/", accounts.revoke_token, name="revoke-token"),
    path("jobs/<uuid:job_id>/", jobs.progress, name="job"),
    path("jobs/<uuid:job_id>/file/", jobs.file, name="job-file"),
    path("jobs/<uuid:job_id>/cancel/", jobs.cancel, name="cancel-job"),
    path("projects/new/", projects.new_project, name="new-project"),
    path("projects/examples/", projects.add_examples, name="add-examples"),
    path(PROJECT, projects.overview, name="project"),
    path(PROJECT + "settings/", projects.project_settings, name="project-settings"),
    path(PROJECT + "delete/", projects.delete_project, name="delete-project"),
    path(PROJECT + "restore/", projects.restore_project, name="restore-project"),
    path(PROJECT + "purge/", projects.purge_project, name="purge-project"),
    path(PROJECT + "activity/", projects.activity, name="activity"),
    path(PROJECT + "members/<int:member_id>/", projects.change_member, name="change-member"),
    path(PROJECT + "invitations/<int:invitation_id>/", projects.withdraw_invitation, name="withdraw-invitation"),
    path(PROJECT + "tasks/", tasks.task_tree, name="tasks"),
    path(PROJECT + "tasks/outline/", outline.paste_outline, name="outline"),
    path(PROJECT + "tasks/new/", tasks.new_task, name="new-task"),
    path(PROJECT + "tasks/edits/", tasks.take_edits, name="task-edits"),
    path(PROJECT + "tasks/renumber/", tasks.renumber, name="renumber"),
    path(PROJECT + "tasks/<int:task_id>/", tasks.edit_task, name="edit-task"),
    path(PROJECT + "tasks/<int:task_id>/change/", tasks.change_task, name="change-task"),
]

api = [
    path("tokens/", projects_api.Tokens.as_view()),
    path("tokens/<int:token_id>/", projects_api.OneToken.as_view()),
    path("projects/", projects_api.Projects.as_view()),
    path(PROJECT, projects_api.OneProject.as_view()),
    path(PROJECT + "restore/", projects_api.RestoreProject.as_view()),
    path(PROJECT + "purge/", projects_api.PurgeProject.as_view()),
    path(PROJECT + "steps/", projects_api.Steps.as_view()),
    path(PROJECT + "activity/", projects_api.ActivityLog.as_view()),
    path(PROJECT + "members/", projects_api.Members.as_view()),
    path(PROJECT + "members/<int:member_id>/", projects_api.OneMember.as_view()),
    path(PROJECT + "invitations/", projects_api.Invitations.as_view()),
    path(PROJECT + "invitations/<int:invitation_id>/", projects_api.OneInvitation.as_view()),
    path(PROJECT + "outline/", tasks_api.PasteOutline.as_view()),
    path(PROJECT + "tasks/", tasks_api.Tasks.as_view()),
    path(PROJECT + "tasks/renumber/", tasks_api.Renumber.as_view()),
    path(PROJECT + "tasks/<int:task_id>/", tasks_api.OneTask.as_view()),
    path(PROJECT + "tasks/<int:task_id>/restore/", tasks_api.RestoreTask.as_view()),
]
