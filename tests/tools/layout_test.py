"""Plants each kind of offence in a tree of its own, and sees tools/check-layout refuse it."""

import runpy
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

CHECK = Path(__file__).resolve().parents[2] / "tools/check-layout"
offences = runpy.run_path(str(CHECK))["offences"]

HOST_USES = {
    "print": [
        "#include <iostream>",
        "std::cerr << 1;",
        'fmt::print("{}", 1);',
        'std::printf("a");',
        'if (a) puts("a");',
        "fflush(stdout);",
    ],
    "open a path": [
        "writeFile(a, b);",
        "#include <filesystem>",
        "#include <unistd.h>",
        "std::ifstream in(a);",
        "Text text = readText(a);",
        "return readImage(a);",
        "SoundReader reader(options.path);",
        'auto in = std::make_unique<SoundReader>("a.wav");',
    ],
    "sleep": ["std::this_thread::sleep_for(a);", "sleep(1);"],
    "catch a signal": ["#include <csignal>", "signal(SIGINT, stop);"],
    "read the environment": ['std::getenv("HOME");'],
    "read the host's clock": ["#include <chrono>", "steady_clock::now();", "std::time(nullptr);"],
    "exit": ["std::exit(1);", "if (a) exit(1);", "::abort();"],
    "return an exit status": ["return EXIT_FAILURE;", "int exitStatus = 0;", "int main() {}"],
    "name a command-line flag": [
        'throw Error("raise --seconds");',
        'auto a = R"(a "b" --rate)";',
        "f('\"', 1'000, \"http://a --rate\");",
    ],
}

INNOCENT = """
#include <fmt/core.h>
#include "support/files.hpp"
// Neither std::cout nor --seconds counts in a comment,
/* nor does
#include <fstream> */
void exit(int code);
void Reader::readText(Text text) { guest.sleep(1); loop->exit(--count); }
void listen(SoundReader& reader, std::string name);
auto b = extensionOf(name);
auto a = fmt::format("stdout -- getenv ---- a--b");
"""


def including(header: str) -> str:
    return f'#include "{header}"\n'


@contextmanager
def tree(files: dict[str, str]) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as root:
        for name, text in files.items():
            Path(root, name).parent.mkdir(parents=True, exist_ok=True)
            Path(root, name).write_text(text)
        yield Path(root)


class Layout(unittest.TestCase):
    def refuses(self, files: dict[str, str], message: str) -> None:
        with self.subTest(files), tree(files) as root:
            self.assertIn(message, "\n".join(offences(root)))

    def accepts(self, files: dict[str, str]) -> None:
        with tree(files) as root:
            self.assertEqual(list(offences(root)), [])

    def test_an_offence_fails_the_command(self) -> None:
        for header, status, said in (
            ("support/b.hpp", 0, ""),
            ("app/b.hpp", 1, "emu/a.cpp:1: error: emu/ may not use app/\n"),
        ):
            with tree({"emu/a.cpp": including(header)}) as root:
                command = [sys.executable, str(CHECK), str(root)]
                done = subprocess.run(command, capture_output=True, text=True, check=False)
            self.assertEqual((done.returncode, done.stderr), (status, said))

    def test_includes_point_down(self) -> None:
        pairs = "studio:app studio:debug debug:api api:debug machines:asm emu:machines app:tests"
        for user, used in (pair.split(":") for pair in pairs.split()):
            message = f"{user}/a.h:1: error: {user}/ may not use {used}/"
            self.refuses({f"{user}/a.h": including(f"{used}/b.hpp")}, message)
        self.accepts(
            {"api/a.cpp": including("studio/b.hpp"), "app/a.cpp": including("debug/b.hpp")}
        )

    def test_no_spelling_hides_an_include(self) -> None:
        for line in ("#include <emu/b.hpp>", including("../emu/b.hpp")):
            self.refuses({"score/a.cpp": line, "emu/b.hpp": ""}, "score/ may not use emu/")

    def test_no_folders_include_each_other(self) -> None:
        for ring in ("app/a app/b", "app/a app/b app/c", "app app/a", "emu/a/x emu/a/y"):
            folders = ring.split()
            files = {
                f"{user}/h.hpp": including(f"{used}/h.hpp")
                for user, used in zip(folders, folders[1:] + folders[:1], strict=True)
            }
            self.refuses(files, f"{folders[0]}/h.hpp:1: note: includes {folders[1]}/h.hpp")

    def test_a_subfolder_counts_with_its_folder(self) -> None:
        files = {"emu/a/x/s.cpp": including("emu/b/h.hpp"), "emu/b/s.cpp": including("emu/a/h.hpp")}
        self.refuses(files, "folders include each other")

    def test_a_source_may_use_the_subfolders_of_its_folder(self) -> None:
        self.accepts({"asm/s.cpp": including("asm/a/h.hpp"), "asm/a/h.hpp": including("asm/h.hpp")})

    def test_the_engine_leaves_the_host_be(self) -> None:
        for deed, lines in HOST_USES.items():
            for line in lines:
                files = {"studio/a/b.cpp": f"{{\n{line}\n"}
                self.refuses(files, f"studio/a/b.cpp:2: error: studio/ may not {deed}")
        self.refuses({"debug/a.hpp": "std::cout << 1;"}, "debug/ may not print")

    def test_the_application_may_use_the_host(self) -> None:
        self.accepts({"app/a.cpp": "\n".join(line for each in HOST_USES.values() for line in each)})

    def test_words_that_only_look_alike_pass(self) -> None:
        self.accepts({"studio/a.cpp": INNOCENT})


if __name__ == "__main__":
    unittest.main()
