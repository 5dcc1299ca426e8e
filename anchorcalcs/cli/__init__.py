"""The `anchorcalcs` command.

Exit status: 0 everything passes; 1 a fixing fails or is out of scope; 2 bad input; 3 our fault.
"""

import gc
import os
import signal
import sys
import traceback
from collections.abc import Sequence

from anchorcalcs.basics.errors import InputError
from anchorcalcs.basics.own_process import economise

BAD_INPUT, OUR_FAULT, INTERRUPTED = 2, 3, 130


def run() -> int:
    """`main`, in a process that ends with it."""
    economise()
    status = main()
    gc.freeze()  # Spares the last collection, of memory that is about to be released anyway.
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    # The arrays are small: BLAS threads would only slow the start and contend with the workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        from anchorcalcs.cli.app import app

        app(arguments, prog_name="anchorcalcs")
    except SystemExit as done:
        return int(done.code or 0)
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        if os.environ.get("ANCHORCALCS_DEBUG"):
            traceback.print_exc()
        print(f"anchorcalcs failed, through no fault of the input: {error!r}", file=sys.stderr)
        print("Set ANCHORCALCS_DEBUG=1 for a traceback.", file=sys.stderr)
        return OUR_FAULT
    finally:
        signal.signal(signal.SIGTERM, before)
    return 0
