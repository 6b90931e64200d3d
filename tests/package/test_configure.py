"""What CMake says of a library that is known not to work.

CTest sets CMAKE_COMMAND, and PITFRONT_CACHE, a script that says where this build has found its libraries.
"""
import os
import subprocess

from harness import ROOT, ProgramTest


class Refusals(ProgramTest):
    def refusal(self, *options):
        done = subprocess.run([os.environ["CMAKE_COMMAND"], "-S", ROOT, "-B", self.folder / "build",
                               "-C", os.environ["PITFRONT_CACHE"], *options], capture_output=True, text=True)
        self.assertNotEqual(done.returncode, 0, done.stdout)
        self.assertEqual(done.stderr.count("CMake Error"), 1, done.stderr)
        return " ".join(done.stderr.split())

    def test_an_old_deal_ii(self):
        self.write("deal.IIConfig.cmake", "")
        self.write("deal.IIConfigVersion.cmake", "set(PACKAGE_VERSION 9.3.3)\n")
        no_other = self.write("no_other.cmake", "set(CMAKE_FIND_USE_CMAKE_SYSTEM_PATH OFF)\n"
                                                "set(CMAKE_FIND_USE_SYSTEM_ENVIRONMENT_PATH OFF)\n"
                                                "unset(ENV{DEAL_II_DIR})\n")
        self.assertRegex(self.refusal(f"-DDEAL_II_DIR={self.folder}", f"-DCMAKE_PROJECT_INCLUDE={no_other}"),
                         r"deal\.II 9\.3\.3 .* needs deal\.II 9\.4 or later")

    def test_another_three_js(self):
        for name, text in ("build/three.min.js", 't.REVISION="124"'), ("examples/js/controls/OrbitControls.js", ""):
            (self.folder / name).parent.mkdir(parents=True)
            self.write(name, text)
        self.assertIn("is not three.js r111", self.refusal(f"-DTHREEJS_DIR={self.folder}"))
