"""Jupyter's own tests of a kernel, which also check every message against the protocol's schemas."""

from typing import ClassVar

import jupyter_kernel_test


class TestConformance(jupyter_kernel_test.KernelTests):
    kernel_name = "prolog3"
    language_name = "prolog"
    file_extension = ".p3"
    code_hello_world = 'outml("hello, world")?'
    code_stderr = "?- write(user_error, oops)."
    code_generate_error = "?- throw(ball)."
    code_inspect_sample = "findall"
    completion_samples: ClassVar = [{"text": "reset_cpu", "matches": {"reset_cpu_time"}}]
    complete_code_samples: ClassVar = ["{x = 1}?", "even(0) -> ;", "even(0)."]
    incomplete_code_samples: ClassVar = ["even(x) ->", "even(X) :-"]
    invalid_code_samples: ClassVar = ["even(0))."]
    code_display_data: ClassVar = [{"code": "{2x = 1}?", "mime": mime} for mime in ("text/html", "text/latex")]
