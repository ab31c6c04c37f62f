"""What the records of a dump are made of."""

from functools import lru_cache
from typing import Annotated, Any, Literal

from pydantic import AwareDatetime, BaseModel, Field, model_validator

from searchcore import Factor, Triangle
from searchcore.algebra import check_order
from searchcore.parsing import read_factor, read_object

from ..models.permalinks import read_stored_set

State = Literal["running", "stopped", "spent", "cancelled", "failed", "complete"]
Text = Annotated[str, Field(pattern=r"^[^\x00]*$")]
Count = Annotated[str, Field(pattern="^(0|[1-9][0-9]{0,3999})$")]
Marking = Annotated[str, Field(pattern="^((([a-z][0-9]{0,4})?[-+.]){3})*$")]
Small = Annotated[int, Field(ge=0, lt=2**15)]
Whole = Annotated[int, Field(ge=0, lt=2**31)]
Id = Annotated[int, Field(ge=1, lt=10**15)]
Seconds = Annotated[float, Field(ge=0, allow_inf_nan=False)]


class Keyed(BaseModel):
    """An object in a dump. Programs write dumps, so any misspelt key is refused."""

    @model_validator(mode="before")
    @classmethod
    def _check_keys(cls, data: Any) -> Any:
        keys = [field.alias or name for name, field in cls.model_fields.items()]
        return read_object(data, keys, "It", strict=True)


class Owned(Keyed):
    """The fields of whatever a user has made. The owner is a user name."""

    id: Id | None = None
    created: AwareDatetime
    owner: Text | None = None


class Launched(Owned):
    """The fields of long work. Its `launches` say who has asked for it and when, as My work lists it."""

    launches: list[tuple[Text | None, AwareDatetime]] = []


class Timed(Keyed):
    """The fields that say how long a search, a hunt or a find has run, and how long it may."""

    seconds: Seconds
    budget: Seconds | None = None
    allowance: Seconds | None = None
    over_quota: bool = False

    @property
    def times(self) -> dict[str, Any]:
        """These fields, as the columns of `Search`."""
        return {name: getattr(self, name) for name in Timed.model_fields}


@lru_cache(maxsize=4096)
def set_of(n: int, text: str) -> tuple[Triangle, ...]:
    """A set as its column spells it."""
    return read_stored_set(check_order(n), text)


@lru_cache(maxsize=4096)
def factor_of(n: int, text: str) -> Factor:
    """A factor as its column spells it."""
    return read_factor(check_order(n), f"[{text}]")
