"""Plays through the real ALSA sequencer, in a QEMU guest, for machines whose kernel has none.

usage: python3 checks/alsa.py BINARY KERNEL

BINARY is built with `--features alsa`. KERNEL is a folder that holds Debian's amd64 kernel package, from
`dpkg-deb --extract`. It needs qemu-system-x86, busybox-static, alsa-utils, cpio and midicsv.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from listening import check
from live_piece import PIECE, channel_messages

MODULES = ["soundcore", "snd", "snd-timer", "snd-seq-device", "snd-seq", "snd-seq-dummy"]
HELD = """<score><voice><control name="sustain" value="127"/><generate pitch="C4" duration="99"/></voice></score>"""
INIT = f"""#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t devtmpfs none /dev
mount -t proc none /proc
for module in {" ".join(MODULES)}; do insmod /$module.ko; done
ordinate list ports
aseqdump -p "Midi Through" &
sleep 2
ordinate play /piece.xml --port through
sleep 1
echo "== interrupted"
ordinate play /held.xml --port through &
sleep 5
kill -INT $!
sleep 2
poweroff -f
"""
STATUS = {"Note off": 0x80, "Note on": 0x90, "Control change": 0xB0, "Program change": 0xC0, "Pitch bend": 0xE0}


def fill(root: Path, binary: str, kernel: Path) -> None:
    """Makes the guest's files."""
    for folder in ["bin", "dev", "proc"]:
        (root / folder).mkdir()
    for name, program in {"ordinate": binary, "aseqdump": "aseqdump", "busybox": "busybox"}.items():
        path = shutil.copy(shutil.which(program) or program, root / "bin" / name)
        linked = subprocess.run(["ldd", path], capture_output=True, text=True, check=False).stdout
        for library in map(Path, re.findall(r"(/\S+) \(", linked)):
            (root / library.parent.relative_to("/")).mkdir(parents=True, exist_ok=True)
            shutil.copy(library, root / library.relative_to("/"))
    shutil.copytree("/usr/share/alsa", root / "usr/share/alsa", ignore_dangling_symlinks=True)
    for module in MODULES:
        shutil.copy(next(kernel.rglob(f"{module}.ko")), root)
    for name, text in {"piece.xml": PIECE, "held.xml": HELD, "init": INIT}.items():
        (root / name).write_text(text)
    (root / "init").chmod(0o755)


def dumped(text: str) -> list[bytes]:
    """The messages in aseqdump's lines."""
    messages = []
    for kind, rest in re.findall(rf"\d+:\d+ +({'|'.join(STATUS)}) +(.*)", text):
        channel, *data = map(int, re.findall(r"-?\d+", rest))
        if kind == "Pitch bend":
            data = [(data[0] + 8192) & 127, (data[0] + 8192) >> 7]
        messages.append(bytes([STATUS[kind] | channel, *data]))
    return messages


def main(binary: str, kernel: Path, scratch: Path) -> None:
    root, initrd = scratch / "root", scratch / "initrd"
    root.mkdir()
    fill(root, binary, kernel)
    names = "\n".join(str(path.relative_to(root)) for path in root.rglob("*")).encode()
    initrd.write_bytes(subprocess.check_output(["cpio", "--quiet", "-o", "-H", "newc"], input=names, cwd=root))
    machine = ["qemu-system-x86_64", "-accel", "tcg", "-nic", "none", "-m", "1024", "-nographic", "-no-reboot"]
    boot = ["-kernel", str(next(kernel.glob("boot/vmlinuz*"))), "-initrd", str(initrd)]
    boot += ["-append", "console=ttyS0 quiet panic=-1"]
    console = subprocess.check_output(machine + boot, stdin=subprocess.DEVNULL, timeout=400).decode(errors="replace")
    whole, _, interrupted = console.partition("== interrupted")
    check("Midi Through:Midi Through Port-0" in whole, "`list ports` names the sequencer's port")
    expected = channel_messages(binary, root / "piece.xml")
    check(dumped(whole) == expected, f"the port gets the file's {len(expected)} messages, in order")
    last = [b"\x90\x3c\x50", b"\x80\x3c\x40", b"\xb0\x40\x00"]
    check(dumped(interrupted)[-3:] == last, "an interrupt ends the note and lifts the pedal")


with tempfile.TemporaryDirectory() as temporary:
    main(sys.argv[1], Path(sys.argv[2]), Path(temporary))
