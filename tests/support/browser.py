"""Lays pages out in Chromium, and lists what a reader could not read."""
import html
import json
import re
import shutil
import subprocess

SURVEY = """
function faults(view) {
  const page = view.document, found = [], least = 11;
  if (page.documentElement.scrollWidth > view.innerWidth) found.push("the page scrolls sideways");
  for (const picture of page.querySelectorAll("svg")) {
    const frame = picture.getBoundingClientRect(), scale = frame.width / picture.viewBox.baseVal.width;
    const texts = [...picture.querySelectorAll("text")], boxes = texts.map(t => t.getBoundingClientRect());
    const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
                              Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 5 * scale;
    texts.forEach((text, i) => {
      const box = boxes[i], tell = fault => found.push(`'${text.textContent}' ${fault}`);
      if (parseFloat(view.getComputedStyle(text).fontSize) * scale < least) tell("is too small");
      if (box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 2 ||
          box.bottom > frame.bottom + 2) tell("is cut off");
      if (boxes.slice(0, i).some(other => overlap(box, other))) tell("lies on another text");
    });
  }
  return {pictures: page.querySelectorAll("svg").length, faults: found};
}
onload = () => document.body.textContent = JSON.stringify(
  [...document.querySelectorAll("iframe")].flatMap(frame => widths.map(width => {
    frame.width = width;
    frame.getBoundingClientRect();  // lays it out
    return faults(frame.contentWindow);
  })));
"""


def survey(folder, pages, widths):
    """{(page, width): {"pictures": count, "faults": texts}}. One start serves all, each in a frame."""
    views = [(page, width) for page in pages for width in widths]
    frames = "".join(f'<iframe srcdoc="{html.escape((folder / page).read_text())}"></iframe>'
                     for page in pages)
    harness = folder / "survey.html"
    harness.write_text(f'<!DOCTYPE html><meta charset="utf-8">'
                       f'<script>const widths = {list(widths)};{SURVEY}</script>{frames}')
    # Chromium's sandbox cannot start as root or in most containers, and these pages are the test's own.
    command = [shutil.which("chromium") or "chromium-browser", "--headless", "--no-sandbox", "--disable-gpu",
               "--no-first-run", "--disable-extensions", "--hide-scrollbars",
               "--disable-background-networking", "--disable-component-update",
               "--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={folder / 'profile'}", "--dump-dom",
               harness.as_uri()]
    document = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout
    return dict(zip(views, json.loads(html.unescape(re.search(r"<body>(.*)</body>", document, re.S)[1]))))
