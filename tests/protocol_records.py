"""The authority file that the tests of SRU and reconciliation serve."""

from contextlib import closing, contextmanager

from rubrika.settings import Settings
from rubrika.skos.uris import DEFAULT_BASE_URI
from rubrika.store.store import Store
from tests.records import DELETED, REFERENCE, load
from tests.running import serving

SECRET = "Служебная помета"
TOLSTOY = "Толстой, Лев Николаевич (1828—1910)"
SCHOOLS = 25

MAIN = (
    "001 street | 215 $aМосква, река",
    "001 news | 210 02$aМосква и москвичи, клуб",
    "001 moscow | 215 $aМосква | 415 $aПервопрестольная",
    r"001 RU\NLR\AUTH\1 | 100 $a20200101arusy0189    ca"
    " | 200 #1$aТолстой$bЛ. Н.$gЛев Николаевич$f1828-1910 | 400 #1$aTolstoy$bLeo"
    f" | 820 $a{SECRET} | 830 $a{SECRET} | 999 $a{SECRET}",
    "001 p2 | 200 #1$aТолстой$gАлексей Николаевич$f1883-1945 | 400 #1$aТолстой$bА.",
    "001 p3 | 200 #1$aТолстой$gАлексей Константинович$f1817-1875 | 400 #1$aТолстой$bА.",
    "001 p4 | 200 #0$aАристотель$f384-322 до н. э.",
    "001 family | 220 $aТолстые$cрод",
    "001 museum | 210 02$aТолстовский музей",
    "001 meeting | 210 12$aТолстовские чтения$d5$f2001",
    "001 town | 215 $aГагарин, город | 415 $aГагарин",
    "001 pilot | 200 #1$aГагарин$gЮрий Алексеевич | 400 #1$aГагарин",
    "001 novel | 230 $aЧто делать?",
    "001 economy | 250 $aЭкономика",
    "001 business | 250 $aПредпринимательство | 450 $aБизнес | 450 $aДело"
    " | 550 $5g$aЭкономика | 675 $a334.7 | 686 $a65.29$2rubbk",
    '001 markup | 250 $a<script>alert("&")</script> в разметке',
    "001 control | 250 $aНепечатное | 300 0#$aзнак \x01 внутри",
    "250 $aБезномерное",
    f"{DELETED} | 001 gone | 250 $aКоммерция | 835 $bПредпринимательство",
    f"{REFERENCE} | 001 pointer | 250 $aХозяйство | 310 0#$aСм.$bЭкономика",
    *(f"001 s{n} | 210 02$aШкола$c{n}" for n in range(1, SCHOOLS + 1)),
)
NATIONAL = ("001 economy | 250 $aЭкономика", "001 physics | 250 $aФизика")
LIVE = len(MAIN) + len(NATIONAL) - 2


@contextmanager
def served(folder, *, base_uri=DEFAULT_BASE_URI, **settings):
    with closing(Store(Settings(folder, base_uri=base_uri))) as store:
        assert not load(store, *MAIN).rejected
        load(store, *NATIONAL, scheme="national")
    with serving(folder, lang="en", **settings) as client:
        yield client
