"""/health."""

from typing import Literal

from fastapi import APIRouter, Request
from pydantic import BaseModel

from rubrika.web.plumbing.quick_reads import quick_reads_of

router = APIRouter(tags=["service"])


class Health(BaseModel):
    status: Literal["ok"]
    generation: int


@router.get("/health")
@router.head("/health", include_in_schema=False)
async def health(request: Request) -> Health:
    """Answers 200 when the store can be read, and says which generation is current."""
    return Health(status="ok", generation=await quick_reads_of(request).generation())
