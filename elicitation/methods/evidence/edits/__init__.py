def if_tasks_are_deleted(task_ids: list[int]) -> list[str]:
    return []
