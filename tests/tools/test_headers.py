"""The build does not depend on whose cblas.h the system has."""
import re

from tests.support.compiling import HeaderTest
from tests.support.program import ROOT


class Blas(HeaderTest):
    def test_sources_need_nothing_from_cblas_h(self):
        """Netlib's header lacks OpenBLAS's own functions. An empty one lacks them too."""
        sources = [path for folder in ("src", "tests", "tools") for path in (ROOT / folder).rglob("*.c")
                   if re.search(r"blas_\w+\(|blas\.h", path.read_text(encoding="utf-8"))]
        self.assert_compiles(sources, {"cblas.h": ""})
