"""One edit from the page. It names what its author saw, as a colleague may have been first."""

from dataclasses import dataclass
from typing import Annotated, Literal

import msgspec
from django.core.exceptions import ValidationError

from elicitation.projects import changes, codes, outline, restores, tree_edits, tree_merge
from elicitation.projects.models import Project, Task, User
from elicitation.projects.tree import Tree

_MOST_AT_ONCE = 50
_Name = Annotated[str, msgspec.Meta(pattern=r"^[a-z0-9]{8,32}$")]
# A task's id, or the name of the edit that added it.
_Ref = Annotated[int, msgspec.Meta(ge=1, le=2**31 - 1)] | _Name | None


class Edit(msgspec.Struct):
    name: _Name
    do: Literal["add", "paste", "title", "plan", "move", "delete", "restore", "renumber"]
    task: _Ref = None
    parent: _Ref = None
    after: _Ref = None  # None: first under the parent
    source: _Ref = None  # the parent that it moves from
    text: str = ""
    was: str = ""
    mark: str = ""  # for `restores`
    accepted: list[str] = []  # the consequences that its author has agreed to


class Question(changes.NeedsConfirmation):
    def __init__(self, consequences: list[str], yes: str, no: str, beside: bool = False) -> None:
        super().__init__(consequences)
        self.yes, self.no = yes, no
        self.beside = beside  # “no” puts the new tasks after their parent, so that their text is not lost


def read(text: str) -> list[Edit]:
    try:
        return msgspec.json.decode(text, type=Annotated[list[Edit], msgspec.Meta(max_length=_MOST_AT_ONCE)])
    except msgspec.MsgspecError as error:
        raise ValueError(f"The edits cannot be read: {error}") from error


@dataclass
class Editing:
    """Used inside `changes.changing`. A question takes the whole edit back."""

    project: Project
    user: User
    edit: Edit
    added: dict[str, int | None]  # task ids, by the names of earlier edits

    def make(self) -> int | None:
        """Gives the id of the task that it added, if any."""
        if restores.took_back(self.edit.mark, self.project):
            text = "The site was restored from a backup after this page was opened. Check that this change still fits."
            self._ask([text], "Make the change", "Discard it")
        match self.edit.do:
            case "add" | "paste":
                return self._add()
            case "title" | "plan":
                self._write(self.edit.do)
            case "move":
                self._move()
            case "delete":
                self._delete()
            case "restore":
                self._restore(self._task())
            case "renumber":
                self._ask([tree_edits.ON_RENUMBERING], "Renumber", "Keep the codes")
                tree_edits.renumber(self.project, self.user)
        return None

    def _add(self) -> int:
        tree = Tree(self.project)
        parent, position = self._place_of_new(tree)
        consequences = tree_edits.on_becoming_parents(self.project, tree, [parent])
        self._ask(consequences, "Make it a subtask", "Put it after that task", beside=True)
        if self.edit.do == "paste":
            return self._paste(tree, parent, position)
        values = {"title": self._text("title")}
        return tree_edits.add(self.project, self.user, parent.pk if parent else None, values, True, position).pk

    def _place_of_new(self, tree: Tree) -> tuple[Task | None, int | None]:
        """What was typed gets a place, whatever has become of its neighbours."""
        after, parent = (tree.by_id.get(self._id(each) or 0) for each in (self.edit.after, self.edit.parent))
        if after:
            return tree.parent(after), tree.children(tree.parent(after)).index(after) + 1
        if self.edit.parent and not parent:
            changes.warn("The branch in which you were typing has been deleted, so the new task is at the very end.")
            return None, None
        return parent, None if self.edit.after else 0

    def _paste(self, tree: Tree, parent: Task | None, position: int | None) -> int:
        """Only an empty project keeps the pasted codes. Gives the last task of the top level that was pasted."""
        pasted = outline.read_lines(self.edit.text)
        tasks = sorted(pasted.tasks, key=lambda task: codes.order(task.code))
        keys = {codes.key(task.code) for task in tasks}
        tops = [task.code for task in tasks if keys.isdisjoint(codes.ancestors(codes.key(task.code)))]
        if tree.tasks:
            free = tree_edits.make_room(self.project, self.user, tree, parent, position, len(tops))
            new_codes, old, new = dict(zip(tops, free, strict=True)), "", ""
            for task in tasks:
                if task.code in new_codes:
                    old, new = task.code, new_codes[task.code]
                below = codes.segments(task.code)[len(codes.segments(old)) :]
                task.code = tree_edits.checked(tree.separator.join([new, *below]))
            tops = free
        for note in pasted.notes + ([] if tree.tasks else pasted.problems):
            changes.warn(note)
        if tree.tasks and pasted.problems:
            changes.warn("The numbering of the pasted lines was unclear. Check the level of each.")
        tree_merge.apply(self.project, self.user, tree_merge.plan(self.project, tasks))
        return self.project.tasks.get(key=codes.key(tops[-1]), deleted_at=None).pk

    def _write(self, field: str) -> None:
        task, text = self._task(), self._text(field)
        if task.deleted_at:
            self._ask([f"Someone has deleted “{task}”."], "Restore it, with my text", "Discard my text")
            self._restore(task)
        stored = getattr(task, field)
        if stored.split() not in (self.edit.was.split(), text.split()):
            change = f"changed this {field} to “{stored}”" if stored else f"removed this {field}"
            self._ask([f"Someone else has {change}."], "Keep mine", "Take theirs")
        if stored != text:
            tree_edits.describe(task, self.user, {field: text})

    def _move(self) -> None:
        tree, task = Tree(self.project), self._task()
        parent_id, after_id = self._id(self.edit.parent), self._id(self.edit.after)
        parent = tree.by_id.get(parent_id or 0)
        places = [None, *(each.pk for each in tree.children(parent) if each != task)]
        is_as_seen = not task.deleted_at and task.parent_id == self._id(self.edit.source)
        if not is_as_seen or after_id not in places or (self.edit.parent and not parent):
            changes.warn(f"“{task}” was not moved, as the tasks around it have changed. Move it again if need be.")
            return
        self._ask(tree_edits.on_becoming_parents(self.project, tree, [parent]), "Make it a subtask", "Move it back")
        tree_edits.move(self.project, self.user, task.pk, parent_id, places.index(after_id), True)
        if parent_id != task.parent_id:
            tree_edits.close_gap(self.project, self.user, task.parent_id, task.code)

    def _delete(self) -> None:
        task = self._task()
        if task.deleted_at:
            return
        is_as_seen = task.title.split() == self.edit.was.split()
        consequences = [] if is_as_seen else [f"Someone else has renamed it “{task.title}”."]
        consequences += tree_edits.on_deleting(self.project, Tree(self.project), task)
        self._ask(consequences, "Delete it", "Keep it")
        tree_edits.delete(self.project, self.user, task.pk, True)
        tree_edits.close_gap(self.project, self.user, task.parent_id, task.code)

    def _restore(self, task: Task) -> None:
        """To its old place, even if the numbers have closed over it."""
        if task.parent and task.parent.deleted_at and self.edit.do != "restore":
            self._restore(task.parent)
            task.refresh_from_db()
        if not task.deleted_at:
            return
        tree, number = Tree(self.project), codes.segments(task.key)[-1]
        parent = tree.by_id.get(task.parent_id or 0)
        self._ask(tree_edits.on_becoming_parents(self.project, tree, [parent]), "Restore it", "Leave it deleted")
        taken = [codes.segments(each.key)[-1] for each in tree.children(parent)]
        tree_edits.restore(task, self.user, True)
        if number in taken:
            tree_edits.move(self.project, self.user, task.pk, task.parent_id, taken.index(number))

    def _ask(self, consequences: list[str], yes: str, no: str, beside: bool = False) -> None:
        if any(each not in self.edit.accepted for each in consequences):
            raise Question(consequences, yes, no, beside)

    def _id(self, ref: int | str | None) -> int | None:
        return self.added.get(ref) if isinstance(ref, str) else ref

    def _task(self) -> Task:
        if task := self.project.tasks.filter(pk=self._id(self.edit.task) or 0).first():
            return task
        raise ValidationError("This project has no such task.")

    def _text(self, field: str) -> str:
        text, most = self.edit.text.replace("\0", "").strip(), Task._meta.get_field(field).max_length  # type: ignore[union-attr]
        if field == "title" and not text:
            raise ValidationError("A task needs a title.")
        if most and len(text) > most:
            raise ValidationError(
                f"A {field} holds at most {most:,} characters, and this has {len(text):,}. Shorten it."
            )
        return text
