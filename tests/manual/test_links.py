"""Every link, anchor and path that the manual names must exist."""
import re
import unittest

from pages import PAGES
from tests.support.program import ROOT

FOLDERS = "docs|elements|examples|include|materials|src|tests|tools"


def prose(path):
    return re.sub(r"^ *```.*?^ *```$", "", path.read_text(), flags=re.MULTILINE | re.DOTALL)


def anchors(path):
    """As GitHub makes them of the headings."""
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", prose(path), re.MULTILINE)}


def links(page):
    targets = re.findall(r'(?:\]\(|<img src=")([^)"]+)', prose(ROOT / page))
    return [target for target in targets if not target.startswith("https://")]


def resolves(page, link):
    name, _, anchor = link.partition("#")
    path = (ROOT / page).parent / name if name else ROOT / page
    return path.exists() and (not anchor or anchor in anchors(path))


def paths(page):
    """Those from the root of the repository, without a placeholder in capitals."""
    found = re.findall(rf"(?<![\w/.-])(?:{FOLDERS})/[\w./-]*", (ROOT / page).read_text())
    return [path.rstrip(".") for path in found if not re.search("[A-Z]{3}", path)]


class Links(unittest.TestCase):
    def test_links_resolve(self):
        for page in PAGES:
            self.assertEqual([link for link in links(page) if not resolves(page, link)], [], page)

    def test_paths_exist(self):
        for page in PAGES:
            self.assertEqual([path for path in paths(page) if not (ROOT / path).exists()], [], page)

    def test_the_readme_lists_every_page_and_example(self):
        examples = [f"examples/{path.name}" for path in ROOT.glob("examples/*.yaml")]
        self.assertLessEqual({*PAGES, *examples} - {"README.md"}, set(links("README.md")))

    def test_a_broken_link_is_noticed(self):
        self.assertTrue(resolves("docs/fit.md", "results.md#summaryjson"))
        for link in "result.md", "results.md#summary", "#summaryjson":
            self.assertFalse(resolves("docs/fit.md", link), link)
