"""The Reconciliation Service API 0.2, by which OpenRefine matches a column to the headings."""

from rubrika.web.reconcile.routes import router

__all__ = ["router"]
