"""Puts the knapwalk binary, with its dependencies' licences, in the wheel."""

import os
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BinaryHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        # internal/dist sets these when it has built the binary already.
        folder = os.environ.get("KNAPWALK_WHEEL_BINARY") or self.build()
        platform = os.environ.get("KNAPWALK_WHEEL_PLATFORM") or (
            sysconfig.get_platform().replace("-", "_").replace(".", "_")
        )
        build_data["force_include"][folder] = "knapwalk/bin"
        build_data.update(pure_python=False, tag=f"py3-none-{platform}")

    def build(self) -> str:
        if not shutil.which("go"):
            raise RuntimeError(
                "building knapwalk from source needs Go: https://go.dev/dl/"
            )
        subprocess.run(
            ["go", "run", "./internal/dist", "-binary", self.scratch.name],
            cwd=Path(self.root).parents[1], check=True,
        )
        return self.scratch.name

    def finalize(
        self, version: str, build_data: dict[str, Any], artifact_path: str
    ) -> None:
        self.scratch.cleanup()
