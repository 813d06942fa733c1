#!/usr/bin/env python3
"""Films a report's playback of a cycle or a job, as the README's GIF. Needs Chromium and Pillow.

./cover build config/demo-tray.yaml -o job.cover
./cover report job.cover -o job.html
scripts/animate.py job.html docs/job.gif
"""

import argparse
import base64
import io
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

ROUNDS = 1
FRAME_MILLISECONDS = 80
COLOURS = 128

#: Plays the first arrangements that were solved, and leaves nothing in the page but the frames.
CAMERA = f"""<script>
const {{ fetchView }} = report;
const {{ canvas }} = fetchView.view;
Object.assign(canvas.style, {{ width: '600px', height: '400px' }});
const {{ arrangements }} = fetchView.task.fetch;
const solved = indices(arrangements.length).filter((i) => arrangements[i].own.status === 'solved');
const frames = [];
for (const number of solved.slice(0, {ROUNDS})) {{
  fetchView.chooseArrangement(number);
  for (let time = 0; time < fetchView.answer.cycle.seconds; time += {FRAME_MILLISECONDS / 1000}) {{
    fetchView.pauseAt(time);
    frames.push(canvas.toDataURL());
  }}
}}
document.body.replaceChildren(frames.join(' '));
</script>"""


def film(page: str, folder: Path) -> list[Image.Image]:
    studio = folder / "page.html"
    studio.write_text(page + CAMERA, encoding="utf-8")
    command = [
        "chromium",
        "--headless",
        "--no-sandbox",  # it refuses to run as root otherwise
        "--disable-gpu",
        "--disable-background-networking",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        f"--user-data-dir={folder / 'profile'}",
        "--dump-dom",
        studio.as_uri(),
    ]
    shown = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    pictures = re.findall(r"data:image/png;base64,([\w+/=]+)", shown)
    return [on_white(Image.open(io.BytesIO(base64.b64decode(text)))) for text in pictures]


def on_white(picture: Image.Image) -> Image.Image:
    return Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture).convert("RGB")


def join(frames: list[Image.Image], gif: Path) -> None:
    """One palette and no dither keep what stands still the same, so that it is stored once."""
    palette = frames[0].quantize(COLOURS, Image.Quantize.MAXCOVERAGE, kmeans=1)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(gif, "GIF", save_all=True, append_images=rest, duration=FRAME_MILLISECONDS, loop=0)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("page", type=Path)
    parser.add_argument("gif", type=Path)
    args = parser.parse_args()
    if not shutil.which("chromium"):
        sys.exit("chromium is not on the PATH; install it")
    if not args.page.is_file():
        sys.exit(f"there is no file {args.page}; write it with `cover report`")
    with tempfile.TemporaryDirectory() as scratch:
        frames = film(args.page.read_text(encoding="utf-8"), Path(scratch))
    if not frames:
        sys.exit(f"{args.page} plays no cycle; its first task must pick and place")
    join(frames, args.gif)


if __name__ == "__main__":
    main()
